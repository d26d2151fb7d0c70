package org.costate.core.internal.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;

/**
 * One column that a model uses, without its missing cells. The arrays are shared, and never written.
 *
 * @param name the model's name for it
 * @param header the column's header as the file has it, unit included
 * @param file the file as the user named it, for messages
 * @param times ascending values of t; an observed series repeats an instant for replicates, an input never does
 * @param lines the line of the file that each value comes from
 * @param censoring one for each value, which is then a limit; empty if none is censored
 * @param ownInputs by the number of an input that is read row by row: its cell in each value's row, or NaN where that is
 *     what the input has at the instant anyway
 */
public record Series(
        String name,
        String header,
        String file,
        double[] times,
        double[] values,
        int[] lines,
        Censoring[] censoring,
        Map<Integer, double[]> ownInputs) {
    /** Creates a series of plain numbers. */
    public Series(String name, String header, String file, double[] times, double[] values, int[] lines) {
        this(name, header, file, times, values, lines, new Censoring[0], Map.of());
    }

    public int size() {
        return times.length;
    }

    /** Returns {@code file:line} for a value. */
    public String place(int index) {
        return file + ":" + lines[index];
    }

    public Censoring censoringOf(int index) {
        return censoring.length == 0 ? Censoring.NONE : censoring[index];
    }

    /** Returns the position of the first censored value, or −1. */
    public int firstCensored() {
        return IntStream.range(0, censoring.length)
                .filter(i -> censoring[i] != Censoring.NONE)
                .findFirst()
                .orElse(-1);
    }

    /** Returns the values at some positions, in that order. */
    public Series select(int[] indices) {
        Map<Integer, double[]> inputs = new HashMap<>();
        ownInputs.forEach((input, cells) -> inputs.put(input, select(cells, indices)));
        return new Series(
                name,
                header,
                file,
                select(times, indices),
                select(values, indices),
                Arrays.stream(indices).map(i -> lines[i]).toArray(),
                censoring.length == 0
                        ? censoring
                        : Arrays.stream(indices).mapToObj(i -> censoring[i]).toArray(Censoring[]::new),
                inputs);
    }

    private static double[] select(double[] all, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> all[i]).toArray();
    }

    public Series withTimes(double[] instants) {
        return new Series(name, header, file, instants, values, lines, censoring, ownInputs);
    }

    public Series withOwnInputs(Map<Integer, double[]> cells) {
        return new Series(name, header, file, times, values, lines, censoring, cells);
    }

    /** Refuses a censored value, in the name of something that needs the number itself. */
    public void requireUncensored(int index, String user) {
        if (censoringOf(index) != Censoring.NONE) {
            throw new InputException(place(index) + ": " + name + " is " + censoring[index].sign()
                    + Excerpts.number(values[index]) + ", but " + user
                    + " cannot take a censored cell. Give a number there, or leave the cell empty.");
        }
    }

    /** Refuses censored values and inputs of a row's own, in the name of something that honours neither. */
    public void requirePlain(String user) {
        for (int i = 0; i < size(); i++) {
            requireUncensored(i, user);
            for (double[] cells : ownInputs.values()) {
                if (!Double.isNaN(cells[i])) {
                    throw new InputException(place(i) + ": an input of " + name
                            + " differs from that in an earlier row of the same instant, but " + user
                            + " cannot take such replicates. Give each a column of its own.");
                }
            }
        }
    }
}
