package org.costate.core.internal.model;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.costate.tape.internal.graph.Lazy;

/**
 * Keeps what is derived from one model's tapes, such as kernels, for as long as the model lives. Starts, bounds and
 * fixed values play no part in it, so models that differ in those share one.
 */
public final class Derivations {
    private final Map<Object, Lazy<?>> made = new ConcurrentHashMap<>();

    /** Returns the one instance of a type, which the maker gives the first time. */
    public <T> T of(Class<T> type, Supplier<T> maker) {
        return of(type, type, maker);
    }

    /** Returns the value under a key, which the maker gives the first time. */
    public <T> T of(Object key, Class<T> type, Supplier<T> maker) {
        return type.cast(made.computeIfAbsent(key, ignored -> new Lazy<>(maker)).get());
    }
}
