package org.costate.bench.solvers;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.costate.solvers.Fit;

/** Counts over many fits how often each kind of interval holds the truth, for each parameter. */
final class Coverage {
    private final int kinds;
    private final Map<String, int[]> held = new TreeMap<>();
    private int fits;
    private int warned;

    Coverage(int kinds) {
        this.kinds = kinds;
    }

    void add(Fit fit) {
        fits++;
        warned += fit.warnings().isEmpty() ? 0 : 1;
    }

    /** Counts an interval. One that does not exist is a miss. */
    void add(int kind, String parameter, double lower, double truth, double upper) {
        held.computeIfAbsent(parameter, name -> new int[kinds])[kind] += lower <= truth && truth <= upper ? 1 : 0;
    }

    /** Returns the coverage of the worst and of the best parameter. */
    String range(int kind) {
        int[] counts =
                held.values().stream().mapToInt(row -> row[kind]).sorted().toArray();
        return percent(counts[0]) + " to " + percent(counts[counts.length - 1]) + "%";
    }

    String warned() {
        return percent(warned) + "%";
    }

    private String percent(int count) {
        return String.format(Locale.ROOT, "%.1f", 100.0 * count / fits);
    }
}
