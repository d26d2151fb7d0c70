package org.costate.cli.common;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.costate.cli.common.Listed.Under;
import org.costate.core.InputException;
import org.costate.solvers.Control;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.SolverRun;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that may run long, at random or on several threads. */
@Listed(Under.LIMITS)
public final class RunOptions {
    private static final int MOST_THREADS = 1024;

    /** A Java process that has just started needs about half of this for the smallest problem, on a busy machine. */
    private static final Duration LEAST_SET_UP = Duration.ofSeconds(2);

    private static volatile boolean ownProcess;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the random choices (default: 0).")
    private long seed;

    @Option(names = "--threads", paramLabel = "N", description = "Threads to use (default: all cores).")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "Stop after this long, and print the best result so far.")
    private @Nullable Double timeLimit;

    private final long began = System.nanoTime();

    /** Makes time limits include the start of Java itself. Only a process that runs one command may call this. */
    public static void countFromProcessStart() {
        ownProcess = true;
    }

    private long elapsed() {
        return ownProcess ? 1_000_000 * ManagementFactory.getRuntimeMXBean().getUptime() : System.nanoTime() - began;
    }

    public long seed() {
        return seed;
    }

    public int threads() {
        if (threads < 1 || threads > MOST_THREADS) {
            throw new InputException("--threads is " + threads + "; give a number from 1 to " + MOST_THREADS);
        }
        return threads;
    }

    /** Returns what is left of the time limit, which counts from the start of the command. */
    public Optional<Duration> timeLimit() {
        if (timeLimit != null && !(timeLimit > 0)) {
            throw new InputException("--time-limit is " + timeLimit + "; give a positive number of seconds");
        }
        return Optional.ofNullable(timeLimit)
                .map(seconds -> Duration.ofNanos(Math.max(1, (long) (Math.min(seconds, 1e9) * 1e9) - elapsed())));
    }

    /** Returns the time for reading the model and the data, before there is any result to print. */
    public Allowance forSetUp() {
        Duration least = LEAST_SET_UP.minusNanos(System.nanoTime() - began);
        return timeLimit()
                .map(left -> left.plus(SolverRun.OVERTIME))
                .map(time -> Allowance.of(time.compareTo(least) > 0 ? time : least))
                .orElseGet(Allowance::unlimited);
    }

    /** Returns the control that the options ask for. From now on Ctrl-C cancels the run, and does not end the process. */
    public Control control() {
        Control control = Control.defaults().withSeed(seed).withThreads(threads());
        return timeLimit().map(control::withTimeLimit).orElse(control).withCancellation(interrupted());
    }

    /** Returns a test that turns true at Ctrl-C, or when the time limit has passed. */
    public BooleanSupplier stopCondition() {
        BooleanSupplier interrupted = interrupted();
        long start = System.nanoTime();
        return timeLimit()
                .map(Duration::toNanos)
                .<BooleanSupplier>map(limit -> () -> interrupted.getAsBoolean() || System.nanoTime() - start > limit)
                .orElse(interrupted);
    }

    /** Returns a test that turns true at Ctrl-C. From now on the process waits for the command's result. */
    public BooleanSupplier interrupted() {
        return Interruption.heed();
    }
}
