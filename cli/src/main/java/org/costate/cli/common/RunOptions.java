package org.costate.cli.common;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.costate.core.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that may run long, at random or on several threads. */
public final class RunOptions {
    private static final int MOST_THREADS = 1024;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the random choices (default: 0).")
    private long seed;

    @Option(names = "--threads", paramLabel = "N", description = "Threads to use (default: all cores).")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "Stop after this long, and print the best result so far.")
    private @Nullable Double timeLimit;

    public long seed() {
        return seed;
    }

    public int threads() {
        if (threads < 1 || threads > MOST_THREADS) {
            throw new InputException("--threads is " + threads + "; give a number from 1 to " + MOST_THREADS);
        }
        return threads;
    }

    public Optional<Duration> timeLimit() {
        if (timeLimit != null && !(timeLimit > 0)) {
            throw new InputException("--time-limit is " + timeLimit + "; give a positive number of seconds");
        }
        return Optional.ofNullable(timeLimit).map(seconds -> Duration.ofNanos((long) (Math.min(seconds, 1e9) * 1e9)));
    }

    /** Returns a test that turns true at Ctrl-C, or when the time limit has passed from now. */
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
