package org.costate.estimation.internal.objective;

import java.util.function.IntConsumer;

/** Runs numbered tasks that do not depend on each other, perhaps on several threads. */
@FunctionalInterface
public interface Tasks {
    /** Handing work to another thread takes some tens of microseconds. */
    long NANOSECONDS_WORTH_SPREADING = 300_000;

    /** Runs one after the other, on the calling thread. */
    Tasks IN_TURN = (count, task) -> {
        for (int i = 0; i < count; i++) {
            task.accept(i);
        }
    };

    /** Runs tasks 0 to count − 1, and returns when none is running. Of several failures, the earliest task's is thrown. */
    void forEach(int count, IntConsumer task);
}
