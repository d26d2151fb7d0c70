package org.costate.core.internal.table;

/**
 * One column that a model uses, without its missing cells. The arrays are shared, and never written.
 *
 * @param name the model's name for it
 * @param header the column's header as the file has it, unit included
 * @param file the file as the user named it, for messages
 * @param times ascending values of t; an observed series repeats an instant for replicates, an input never does
 * @param lines the line of the file that each value comes from
 */
public record Series(String name, String header, String file, double[] times, double[] values, int[] lines) {
    public int size() {
        return times.length;
    }

    /** Returns {@code file:line} for a value. */
    public String place(int index) {
        return file + ":" + lines[index];
    }
}
