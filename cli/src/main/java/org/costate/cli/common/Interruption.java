package org.costate.cli.common;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Turns Ctrl-C into a request to stop. Java answers the signal by running shutdown hooks, so ours waits until the
 * command has printed its best result, and then ends the process with the command's status.
 */
public final class Interruption {
    private static final long PATIENCE_SECONDS = 15;
    private static final CountDownLatch FINISHED = new CountDownLatch(1);

    private static volatile boolean heeded;
    private static volatile boolean requested;
    private static volatile int status = ExitStatus.UNFINISHED;

    private Interruption() {}

    public static void watch() {
        Runtime.getRuntime().addShutdownHook(new Thread(Interruption::awaitResult, "interruption"));
    }

    public static void finish(int exitStatus) {
        status = exitStatus;
        FINISHED.countDown();
    }

    /** Returns the test for Ctrl-C. A command that never asks for it is ended at once. */
    static BooleanSupplier heed() {
        heeded = true;
        return () -> requested;
    }

    private static void awaitResult() {
        if (!heeded || FINISHED.getCount() == 0) {
            return;
        }
        requested = true;
        try {
            Runtime.getRuntime()
                    .halt(FINISHED.await(PATIENCE_SECONDS, TimeUnit.SECONDS) ? status : ExitStatus.UNFINISHED);
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
