package org.costate.interval.internal.search;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.costate.interval.Limits;

/** One computation under its limits: the clock, the threads, and the listener to progress. Thread-safe. */
public final class SearchBudget {
    private static final long REPORT_EVERY = 1_000_000_000;

    private final Limits limits;
    private final long started = System.nanoTime();
    private final Thread caller = Thread.currentThread();
    private volatile long lastReport = started;
    private volatile String reason = "";

    /** Work on one item; the same worker is never called from two threads at once. */
    @FunctionalInterface
    public interface Task<W> {
        void run(W worker, int item);
    }

    public SearchBudget(Limits limits) {
        this.limits = limits;
    }

    public int mostBoxes() {
        return limits.boxes();
    }

    /** Tells whether time is up or the run was cancelled. Once true, it stays so. */
    public boolean shouldStop() {
        if (reason.isEmpty() && (caller.isInterrupted() || limits.cancellation().getAsBoolean())) {
            reason = "it was interrupted";
        } else if (reason.isEmpty()
                && limits.time().isPresent()
                && isLate(limits.time().get())) {
            reason = "the time limit was reached";
        }
        return !reason.isEmpty();
    }

    private boolean isLate(Duration limit) {
        return Duration.ofNanos(System.nanoTime() - started).compareTo(limit) >= 0;
    }

    /** Returns why {@link #shouldStop} was found true, or nothing if it never was. */
    public String reason() {
        return reason;
    }

    /** Tells the listener, unless it was told within the last second. */
    public void report(Supplier<String> line) {
        long now = System.nanoTime();
        if (now - lastReport >= REPORT_EVERY) {
            lastReport = now;
            limits.progress().accept(line.get());
        }
    }

    /**
     * Runs a task on the items from 0 to count, on all threads.
     *
     * @param workers those made so far, to which more are added as needed
     */
    public <W> void forEach(int count, List<W> workers, Supplier<W> newWorker, Task<W> task) {
        int threads = Math.max(1, Math.min(limits.threads(), count));
        while (workers.size() < threads) {
            workers.add(newWorker.get());
        }
        AtomicInteger next = new AtomicInteger();
        int batch = 1 + count / (64 * threads);
        Consumer<W> loop = worker -> {
            try {
                for (int first = next.getAndAdd(batch); first < count; first = next.getAndAdd(batch)) {
                    for (int item = first; item < Math.min(count, first + batch); item++) {
                        task.run(worker, item);
                    }
                }
            } finally {
                // After a failure, the other threads need not go on.
                next.set(count);
            }
        };
        List<CompletableFuture<Void>> others = workers.subList(1, threads).stream()
                .map(worker -> CompletableFuture.runAsync(() -> loop.accept(worker), SearchBudget::startThread))
                .toList();
        loop.accept(workers.get(0));
        others.forEach(CompletableFuture::join);
    }

    /** Returns rounds that run on all threads, each of which has a worker of its own. */
    public <T, F> Rounds<T, F> rounds(Supplier<? extends Function<T, F>> newWorker) {
        List<Function<T, F>> workers = new ArrayList<>();
        return tasks -> {
            List<Optional<F>> findings = new ArrayList<>(Collections.nCopies(tasks.size(), Optional.empty()));
            forEach(tasks.size(), workers, newWorker::get, (worker, item) -> {
                if (!shouldStop()) {
                    findings.set(item, Optional.of(worker.apply(tasks.get(item))));
                }
            });
            return findings;
        };
    }

    private static void startThread(Runnable work) {
        Thread thread = new Thread(work, "costate-interval");
        thread.setDaemon(true);
        thread.start();
    }
}
