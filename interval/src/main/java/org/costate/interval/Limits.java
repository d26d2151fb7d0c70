package org.costate.interval;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.costate.core.InputException;
import org.jspecify.annotations.Nullable;

/** What a guaranteed computation may spend. One that meets a limit returns wider bounds, which still hold. */
public final class Limits {
    private static final int USUAL_BOXES = 2_000_000;
    private static final int BYTES_PER_BOX = 1000;

    private final int threads;
    private final int boxes;
    private final @Nullable Duration time;
    private final BooleanSupplier cancelled;
    private final Consumer<String> progress;

    private Limits(
            int threads, int boxes, @Nullable Duration time, BooleanSupplier cancelled, Consumer<String> progress) {
        this.threads = threads;
        this.boxes = boxes;
        this.time = time;
        this.cancelled = cancelled;
        this.progress = progress;
    }

    /** Returns all cores, two million boxes or as many as the heap has room for, and no limit on time. */
    public static Limits defaults() {
        int boxes = (int) Math.min(USUAL_BOXES, Runtime.getRuntime().maxMemory() / BYTES_PER_BOX);
        return new Limits(Runtime.getRuntime().availableProcessors(), boxes, null, () -> false, line -> {});
    }

    /** Returns these limits with another number of threads. Results do not depend on it. */
    public Limits withThreads(int count) {
        return new Limits(positive(count, "threads"), boxes, time, cancelled, progress);
    }

    /** Returns these limits with another number of boxes that may be kept at once. */
    public Limits withBoxes(int count) {
        return new Limits(threads, positive(count, "boxes"), time, cancelled, progress);
    }

    /** Returns these limits with a time after which a computation stops. */
    public Limits withTime(Duration limit) {
        return new Limits(threads, boxes, limit, cancelled, progress);
    }

    /** Returns these limits with a test, asked often and from any thread, that stops a computation once true. */
    public Limits withCancellation(BooleanSupplier test) {
        return new Limits(threads, boxes, time, test, progress);
    }

    /** Returns these limits with a listener, which gets a line for people about once a second, from any thread. */
    public Limits withProgress(Consumer<String> listener) {
        return new Limits(threads, boxes, time, cancelled, listener);
    }

    /** Returns the number of threads. */
    public int threads() {
        return threads;
    }

    /** Returns the number of boxes that may be kept at once. */
    public int boxes() {
        return boxes;
    }

    /** Returns the time after which a computation stops, if there is one. */
    public Optional<Duration> time() {
        return Optional.ofNullable(time);
    }

    /** Returns the test that cancels a computation. */
    public BooleanSupplier cancellation() {
        return cancelled;
    }

    /** Returns the listener to progress. */
    public Consumer<String> progress() {
        return progress;
    }

    private static int positive(int count, String what) {
        if (count < 1) {
            throw new InputException("the number of " + what + " is " + count + "; allow at least 1");
        }
        return count;
    }
}
