package org.costate.solvers.internal.blackbox;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Results that are too dear to compute twice. A thread that asks for one that another is computing waits for it. Once
 * they fill a sixteenth of the heap, those that were not asked for the longest are forgotten.
 */
public final class Memo<K, V> {
    /** About what an entry takes beside its numbers. */
    private static final long BYTES_OF_AN_ENTRY = 400;

    private final Map<K, Slot<V>> slots = new LinkedHashMap<>(16, 0.75f, true);
    private final ToLongFunction<V> numbers;
    private final long budget;
    private long used;

    private static final class Slot<V> {
        @Nullable
        V value;

        long bytes;
    }

    /** Takes the way to count the doubles in a result. */
    public Memo(ToLongFunction<V> numbers) {
        this(numbers, Runtime.getRuntime().maxMemory() / 16);
    }

    Memo(ToLongFunction<V> numbers, long budget) {
        this.numbers = numbers;
        this.budget = budget;
    }

    /** Returns the result for a key, and does the work if there is none. Work that throws leaves none. */
    public V get(K key, Supplier<V> work) {
        Slot<V> slot = slot(key);
        synchronized (slot) {
            V value = slot.value;
            if (value == null) {
                value = work.get();
                slot.value = value;
                charge(key, slot, BYTES_OF_AN_ENTRY + Double.BYTES * numbers.applyAsLong(value));
            }
            return value;
        }
    }

    private synchronized Slot<V> slot(K key) {
        return slots.computeIfAbsent(key, absent -> new Slot<>());
    }

    private synchronized void charge(K key, Slot<V> slot, long bytes) {
        if (slot.equals(slots.get(key))) {
            slot.bytes = bytes;
            used += bytes;
        }
        for (Iterator<Slot<V>> oldest = slots.values().iterator(); used > budget && slots.size() > 1; ) {
            used -= oldest.next().bytes;
            oldest.remove();
        }
    }

    synchronized void clear() {
        slots.clear();
        used = 0;
    }
}
