package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;

/**
 * The columns of one file, or the rows of it that belong to one group.
 *
 * @param file the file as the user named it, for messages
 * @param name the file's name without its folder and extensions
 * @param lines the line of the file that each element of a column comes from
 * @param rows the elements of the columns that belong to this table, ascending
 * @param groupColumn the column whose value selected the rows, or -1
 * @param warnings what looked doubtful about the file as a whole
 */
public record Table(
        String file,
        String name,
        Naming naming,
        List<Column> columns,
        int[] lines,
        int[] rows,
        int groupColumn,
        List<Warning> warnings) {
    /** Where the columns' names come from. */
    public enum Naming {
        HEADER,
        NONE,
        /** The keys of a map, whose order means nothing. */
        KEYS
    }

    /** Returns a table of all rows. */
    public static Table of(
            String file, String name, Naming naming, List<Column> columns, int[] lines, List<Warning> warnings) {
        int[] rows = new int[lines.length];
        for (int row = 0; row < rows.length; row++) {
            rows[row] = row;
        }
        return new Table(file, name, naming, List.copyOf(columns), lines, rows, -1, List.copyOf(warnings));
    }

    Table group(int column, int[] selected) {
        return new Table(file, name, naming, columns, lines, selected, column, warnings);
    }

    /** Returns the same columns with only some of the rows. */
    public Table withRows(IntPredicate kept) {
        return group(groupColumn, Arrays.stream(rows).filter(kept).toArray());
    }

    /** Returns the nearest other column that fits, or -1. The series of a long table stand nowhere, and are left out. */
    public int nearest(int column, IntPredicate fits) {
        int best = -1;
        for (int other = 0; other < columns.size(); other++) {
            boolean nearer = best < 0 || Math.abs(other - column) < Math.abs(best - column);
            if (other != column && nearer && !columns.get(other).isLongSeries() && fits.test(other)) {
                best = other;
            }
        }
        return best;
    }

    /** Tells whether a column's values never fall, or never rise, from one of this table's rows to the next. */
    public boolean isInOrder(double[] values) {
        boolean rises = false;
        boolean falls = false;
        double previous = Double.NaN;
        for (int row : rows) {
            rises |= values[row] > previous;
            falls |= values[row] < previous;
            previous = Double.isNaN(values[row]) ? previous : values[row];
        }
        return !(rises && falls);
    }

    /** Tells whether the series of a long table have been added to the columns. */
    public boolean isLong() {
        return !columns.isEmpty() && columns.get(columns.size() - 1).isLongSeries();
    }

    /** Returns the same rows with other columns. */
    public Table withColumns(List<Column> others) {
        return new Table(file, name, naming, others, lines, rows, groupColumn, warnings);
    }

    /** Returns the columns with a new one. It replaces one whose header differs only in its unit or its spaces. */
    List<Column> columnsWith(Column added) {
        List<Column> all = new ArrayList<>(columns);
        int namesake = all.stream()
                .map(column -> Headers.bare(column.header()))
                .toList()
                .indexOf(Headers.bare(added.header()));
        if (namesake >= 0) {
            all.set(namesake, added);
        } else {
            // The series of a long table stay last.
            all.add(
                    added.isLongSeries()
                            ? all.size()
                            : (int) all.stream()
                                    .filter(column -> !column.isLongSeries())
                                    .count(),
                    added);
        }
        return List.copyOf(all);
    }

    /** Returns the column whose header names the time most surely, if one does. */
    Optional<Column> namedTime() {
        return columns.stream()
                .filter(column -> Headers.timeRank(column.header()) < Headers.NO_TIME)
                .min(Comparator.comparingInt(column -> Headers.timeRank(column.header())));
    }

    /** Returns {@code file:line} for an element of a column. */
    public String place(int row) {
        return file + ":" + lines[row];
    }

    /** Returns a column's header for a message, or its number if it has none. */
    public String describe(int column) {
        String header = columns.get(column).header();
        return header.isEmpty() ? "column " + (column + 1) : Excerpts.quote(header);
    }
}
