package org.costate.ode.internal.integration;

import java.util.Arrays;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.scheme.Stepper;
import org.jspecify.annotations.Nullable;

/** Consecutive steps, with what their derivatives need, in at most about so many bytes. Its buffers are reused. */
final class StepLog {
    private static final int BYTES_PER_STEP = 48;
    private static final int FIRST_CAPACITY = 64;

    private final long budget;
    private final int size;
    private double[] numbers = new double[FIRST_CAPACITY];
    private Entry[] entries = new Entry[0];
    private int count;
    private int used;
    private long bytes;

    /** One step. The numbers at its offset are the state at its end, and then its stepper's record. */
    static final class Entry {
        double from;
        double to;
        int interval;
        boolean arrives;
        int offset;
        Stepper stepper;
        double[] positions = {};

        @Nullable
        Crossing crossing;

        Entry(Stepper stepper) {
            this.stepper = stepper;
        }
    }

    StepLog(long budget, int size) {
        this.budget = Math.min(budget, Integer.MAX_VALUE);
        this.size = size;
    }

    void clear() {
        count = 0;
        used = 0;
        bytes = 0;
    }

    int count() {
        return count;
    }

    boolean isFull() {
        return bytes >= budget;
    }

    /** Records the step that a stepper has just taken. The caller fills in the rest of the entry. */
    Entry add(Stepper stepper, double[] next, @Nullable Crossing crossing) {
        int length = size + stepper.recordLength();
        if (used + length > numbers.length) {
            numbers = Arrays.copyOf(numbers, (int) Math.min(2L * used, budget / Double.BYTES) + length);
        }
        if (count == entries.length) {
            entries = Arrays.copyOf(entries, count + count / 2 + FIRST_CAPACITY);
            for (int i = count; i < entries.length; i++) {
                entries[i] = new Entry(stepper);
            }
        }
        Entry entry = entries[count++];
        entry.stepper = stepper;
        entry.crossing = crossing;
        entry.offset = used;
        System.arraycopy(next, 0, numbers, used, size);
        stepper.save(numbers, used + size);
        used += length;
        bytes += BYTES_PER_STEP + (long) Double.BYTES * length + (crossing == null ? 0 : crossing.bytes());
        return entry;
    }

    Entry entry(int index) {
        return entries[index];
    }

    /** Puts a step back into its stepper and the context. */
    void restore(Entry entry, Context context) {
        context.enter(entry.interval);
        if (entry.positions.length > 0) {
            context.setPositions(entry.positions);
        }
        entry.stepper.restore(entry.from, entry.to, numbers, entry.offset + size);
    }

    double[] endState(Entry entry, double[] state) {
        System.arraycopy(numbers, entry.offset, state, 0, size);
        return state;
    }
}
