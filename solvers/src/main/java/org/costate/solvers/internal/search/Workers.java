package org.costate.solvers.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Runs numbered tasks on a run's threads, the caller's included. Results must not depend on who runs which. */
public final class Workers {
    /** Its threads end when they have been idle for a minute, and never keep the process alive. */
    private static final Executor POOL = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "costate-solver");
        thread.setDaemon(true);
        return thread;
    });

    private Workers() {}

    /** A failure ends the tasks not yet begun. All earlier ones have begun, so the same failure is always thrown. */
    public static void forEach(int threads, int count, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        NavigableMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
        Runnable worker = () -> {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    task.accept(i);
                } catch (RuntimeException | Error thrown) {
                    failures.put(i, thrown);
                    next.set(count);
                }
            }
        };
        List<CompletableFuture<Void>> others = new ArrayList<>();
        for (int i = 1; i < Math.min(threads, count); i++) {
            others.add(CompletableFuture.runAsync(worker, POOL));
        }
        worker.run();
        others.forEach(CompletableFuture::join);
        if (!failures.isEmpty()) {
            throw unchecked(failures.firstEntry().getValue());
        }
    }

    static <T> CompletableFuture<T> start(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, POOL);
    }

    /** Returns what a task threw, for the caller to throw; an error is thrown at once. */
    static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return (RuntimeException) thrown;
    }
}
