package org.costate.solvers.internal.trust;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed once, by the first thread that asks. */
final class Lazy<T> {
    private final Object lock;
    private final Supplier<T> maker;
    private @Nullable T value;

    /** Values that work on one workspace share a lock. */
    Lazy(Object lock, Supplier<T> maker) {
        this.lock = lock;
        this.maker = maker;
    }

    T get() {
        synchronized (lock) {
            if (value == null) {
                value = maker.get();
            }
            return value;
        }
    }
}
