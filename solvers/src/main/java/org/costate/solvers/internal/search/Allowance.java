package org.costate.solvers.internal.search;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * Time that work may use. Much work cannot be stopped from within, such as a decomposition, the first compilation of a
 * model or reading a file. So work under a limit runs on another thread, which is left behind if it takes too long.
 * Only the time spent waiting counts, so a caller may ask for more work at any later time.
 */
public final class Allowance {
    private static final long UNLIMITED = Long.MAX_VALUE;

    private final AtomicLong nanosecondsLeft;

    private Allowance(long nanoseconds) {
        nanosecondsLeft = new AtomicLong(nanoseconds);
    }

    public static Allowance unlimited() {
        return new Allowance(UNLIMITED);
    }

    public static Allowance of(Duration time) {
        return new Allowance(TimeUnit.NANOSECONDS.convert(time));
    }

    public boolean isSpent() {
        return nanosecondsLeft.get() <= 0;
    }

    /**
     * Returns the work's result, or nothing if the time runs out or the calling thread is interrupted first. After that
     * no more work is begun, so none can disturb what was left behind.
     */
    public <T> Optional<T> spend(Supplier<T> work) {
        long left = nanosecondsLeft.get();
        if (left == UNLIMITED || left <= 0) {
            return left <= 0 ? Optional.empty() : Optional.of(work.get());
        }
        long began = System.nanoTime();
        try {
            T result = Workers.start(work).get(left, TimeUnit.NANOSECONDS);
            nanosecondsLeft.addAndGet(began - System.nanoTime());
            return Optional.of(result);
        } catch (ExecutionException failure) {
            if (failure.getCause() instanceof StoppedException && isSpent()) {
                return Optional.empty();
            }
            throw Workers.unchecked(Objects.requireNonNull(failure.getCause()));
        } catch (InterruptedException | TimeoutException ended) {
            if (ended instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            nanosecondsLeft.set(0);
            return Optional.empty();
        }
    }
}
