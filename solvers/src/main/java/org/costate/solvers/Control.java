package org.costate.solvers;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;
import org.jspecify.annotations.Nullable;

/** What a run of any solver may use, and how to watch and stop it. */
public final class Control {
    private static final Control DEFAULTS = new Control(0, 0, 0, null, progress -> {}, () -> false);

    private final long seed;
    private final int threads;
    private final int iterationLimit;
    private final @Nullable Duration timeLimit;
    private final Consumer<Progress> listener;
    private final BooleanSupplier cancellation;

    private Control(
            long seed,
            int threads,
            int iterationLimit,
            @Nullable Duration timeLimit,
            Consumer<Progress> listener,
            BooleanSupplier cancellation) {
        this.seed = seed;
        this.threads = threads;
        this.iterationLimit = iterationLimit;
        this.timeLimit = timeLimit;
        this.listener = listener;
        this.cancellation = cancellation;
    }

    /** Returns seed 0, all cores, each method's own limit on iterations, and no limit on time. */
    public static Control defaults() {
        return DEFAULTS;
    }

    /** Sets the seed of random searches. One seed gives one result, on any number of threads. */
    public Control withSeed(long value) {
        return new Control(value, threads, iterationLimit, timeLimit, listener, cancellation);
    }

    /** Sets the number of threads for evolution, multistart and profiles. */
    public Control withThreads(int count) {
        if (count < 1) {
            throw new InputException("the number of threads is " + count + "; give " + Setting.THREADS + " 1 or more");
        }
        return new Control(seed, count, iterationLimit, timeLimit, listener, cancellation);
    }

    /** Sets the most iterations that a descent from one start may take. */
    public Control withIterationLimit(int count) {
        if (count < 1) {
            throw new InputException(
                    "the limit on iterations is " + count + "; give " + Setting.MAX_ITERATIONS + " 1 or more");
        }
        return new Control(seed, threads, count, timeLimit, listener, cancellation);
    }

    /**
     * Sets the time after which a run returns its best point. It holds to within a second, for the search and the
     * examination of its result together. Only a call of a {@link BlackBox}'s function is waited for.
     */
    public Control withTimeLimit(Duration limit) {
        if (limit.isNegative()) {
            throw new InputException("the time limit is negative; give " + Setting.TIME_LIMIT + " a number of seconds");
        }
        return new Control(seed, threads, iterationLimit, limit, listener, cancellation);
    }

    /** Sets what is told of each iteration. Calls come one at a time, from any of the run's threads. */
    public Control withListener(Consumer<Progress> newListener) {
        return new Control(seed, threads, iterationLimit, timeLimit, newListener, cancellation);
    }

    /**
     * Sets a condition, asked often and from any thread, on which a run returns its best point. Interrupting the thread
     * that called the solver does the same.
     */
    public Control withCancellation(BooleanSupplier cancelled) {
        return new Control(seed, threads, iterationLimit, timeLimit, listener, cancelled);
    }

    /** Returns the seed. */
    public long seed() {
        return seed;
    }

    /** Returns the number of threads. */
    public int threads() {
        return threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
    }

    /** Returns the limit on iterations, if one was set. */
    public OptionalInt iterationLimit() {
        return iterationLimit > 0 ? OptionalInt.of(iterationLimit) : OptionalInt.empty();
    }

    /** Returns the limit on time, if one was set. */
    public Optional<Duration> timeLimit() {
        return Optional.ofNullable(timeLimit);
    }

    /** Returns the listener. */
    public Consumer<Progress> listener() {
        return listener;
    }

    /** Tells whether the caller wants the run to end. */
    public boolean isCancelled() {
        return cancellation.getAsBoolean();
    }
}
