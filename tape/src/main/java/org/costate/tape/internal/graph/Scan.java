package org.costate.tape.internal.graph;

/**
 * A tape compiled into a loop over the rows of tables, with the values that pass from row to row kept in registers. It
 * holds nothing between calls, so threads share it.
 *
 * <p>{@link Port#PARAMETER} reads the fixed values, {@link Port#STATE} the carried ones, {@link Port#SIGNAL} the row of
 * the first table and {@link Port#SEED} that of the second. The tape's leading results are the next carried values; the
 * others go to the start of the output's row.
 */
public interface Scan {
    /** Runs the rows from one up to another, which is left out, and leaves the last carried values in their array. */
    void run(double[] fixed, double[] carried, double[] first, double[] second, double[] output, int from, int to);

    /** How many values are carried, how wide the rows are, and whether the last row comes first. */
    record Layout(int carried, int firstWidth, int secondWidth, int outputWidth, boolean backward) {}
}
