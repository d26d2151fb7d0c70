package org.costate.ode.internal.events;

import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.costate.ode.internal.dynamics.Instants;
import org.costate.ode.internal.dynamics.Tracked;
import org.jspecify.annotations.Nullable;

/** What is still to happen in a run, in the order of time. */
final class Agenda {
    /**
     * Something to be done at an instant.
     *
     * @param rank of those that are due together, and have the same priority, the lowest goes first
     * @param line the statement that asked for it
     */
    record Entry(Tracked time, int rank, long serial, int line, Runnable action) {}

    private static final Comparator<Entry> ORDER =
            Comparator.<Entry>comparingDouble(entry -> entry.time().value()).thenComparingLong(Entry::serial);

    /** The step between the seeds of SplitMix, for which its mixing was designed. */
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    private final NavigableSet<Entry> entries = new TreeSet<>(ORDER);
    private long serial;

    void clear() {
        entries.clear();
    }

    void add(Tracked time, int rank, int line, Runnable action) {
        entries.add(new Entry(time, rank, serial++, line, action));
    }

    void cancel(IntPredicate ranks) {
        entries.removeIf(entry -> ranks.test(entry.rank()));
    }

    /** Returns the instant of the first entry, or infinity. */
    double nextTime() {
        return entries.isEmpty()
                ? Double.POSITIVE_INFINITY
                : entries.first().time().value();
    }

    /** Tells whether an instant has come, but for rounding: 3 times 0.1 has come at 0.3. */
    static boolean isDue(double instant, double now) {
        return instant <= now + Instants.resolution(now, now);
    }

    boolean hasDue(double now, IntPredicate ranks) {
        return entries.stream()
                .takeWhile(entry -> isDue(entry.time().value(), now))
                .anyMatch(entry -> ranks.test(entry.rank()));
    }

    /**
     * Removes and returns the entry to be run now, if any is due. Priorities are asked for only where there is a choice.
     *
     * @param hasPriority the ranks whose priority the model gives. A tie between two of them is drawn by lot, as SBML asks
     */
    @Nullable
    Entry take(double now, IntToDoubleFunction priorities, IntPredicate hasPriority) {
        if (!isDue(nextTime(), now)) {
            return null;
        }
        Entry best = entries.first();
        for (Entry other : entries.tailSet(best, false)) {
            if (!isDue(other.time().value(), now)) {
                break;
            }
            double lead = priorities.applyAsDouble(other.rank()) - priorities.applyAsDouble(best.rank());
            boolean drawn = hasPriority.test(other.rank()) && hasPriority.test(best.rank());
            boolean winsTie = drawn ? lot(other) > lot(best) : other.rank() < best.rank();
            best = lead > 0 || (lead == 0 && winsTie) ? other : best;
        }
        entries.remove(best);
        return best;
    }

    /** Returns a number that looks random for each event and each draw, and is the same in every run and replay. */
    private long lot(Entry entry) {
        long draw = new SplittableRandom(serial * GOLDEN_GAMMA + entries.size()).nextLong();
        return new SplittableRandom(draw + entry.rank() * GOLDEN_GAMMA).nextLong();
    }

    Runnable checkpoint() {
        List<Entry> saved = List.copyOf(entries);
        long savedSerial = serial;
        return () -> {
            entries.clear();
            entries.addAll(saved);
            serial = savedSerial;
        };
    }
}
