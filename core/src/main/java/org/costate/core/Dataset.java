package org.costate.core;

import java.util.List;
import java.util.Map;
import org.costate.core.internal.table.ArrayColumn;
import org.costate.core.internal.table.Experiments;
import org.costate.core.internal.table.LongTables;

/**
 * Measurements: one or more experiments, each of one or more tables. It is immutable and safe to share between
 * threads. A column is only parsed, and its faults only reported, when a model uses it.
 *
 * <p>Get one from {@code DataFiles.read} or from {@link #of}; do not implement this interface.
 */
public interface Dataset {
    /**
     * Returns one table held in memory. The arrays are copied, and NaN is a missing value. Time is the column
     * {@code t}, or one called {@code time} or the like; a map has no first column to fall back on.
     *
     * @throws InputException if the columns differ in length
     */
    static Dataset of(Map<String, double[]> columns) {
        return Experiments.of(List.of(ArrayColumn.table(columns)));
    }

    /** Returns the dataset with no table, for a model that needs no data. */
    static Dataset empty() {
        return Experiments.of(List.of());
    }

    /** Returns several experiments under these names, in the order of the map. */
    static Dataset ofExperiments(Map<String, Dataset> experiments) {
        return Experiments.named(experiments);
    }

    /**
     * Returns the tables of both datasets as one experiment, in which each series keeps its own instants. If one of
     * the two holds several experiments, each of them gets the tables of the other.
     */
    Dataset and(Dataset other);

    /**
     * Says which column feeds one of the model's names.
     *
     * @param name an input, an observed column, or {@code t}
     * @param headerOrNumber the header, or the column's number from 1; either may follow a file's name and a colon
     */
    Dataset withColumn(String name, String headerOrNumber);

    /** Keeps what was measured at this value of t or later. */
    Dataset from(double time);

    /** Keeps what was measured from this value of t or date on. A date is in ISO 8601, or as the file writes it. */
    Dataset from(String timeOrDate);

    /** Keeps what was measured at this value of t or earlier. */
    Dataset to(double time);

    /** Keeps what was measured up to this value of t or date. A date with no time of day includes that whole day. */
    Dataset to(String timeOrDate);

    /**
     * Returns one experiment for each value of a column, named by the value, in order of appearance. Tables without
     * that column belong to every experiment.
     *
     * @throws InputException if no table has the column, or a row has no value in it
     */
    Dataset groupedBy(String column);

    /**
     * Reads long tables, in which one column says which series each row's value belongs to. Each series is then a column
     * of its name. This is done unasked where a model's series appear only as the cells of a column. Tables that lack
     * one of the two columns stay as they are.
     *
     * @param nameColumn the header, or the number from 1, of the column that names the series
     * @param valueColumn that of the column that holds the values
     * @throws InputException if no table has both columns, or a row has a value and no name
     */
    default Dataset withLongTable(String nameColumn, String valueColumn) {
        return LongTables.widen(Experiments.in(this), nameColumn.strip(), valueColumn.strip());
    }

    /**
     * Adds a column that is computed row by row, to each table that has the columns of the formula. It replaces a column of
     * the same name.
     *
     * @param name the header, which may end in a unit: {@code heating [kW]}. The time is {@code t}
     * @param formula in the model language. A column is a name, a header in double quotes, or {@code $3} for the third
     * @throws InputException if the formula has a mistake, or no table has all its columns
     */
    default Dataset withDerived(String name, String formula) {
        return new Experiments(Experiments.in(this)).derive(name, formula);
    }

    /** Gives the rows of each table with no time the instants 0, period, 2 period and so on. Form any groups first. */
    default Dataset withSamplePeriod(double period) {
        return new Experiments(Experiments.in(this)).countTime(period);
    }

    /**
     * Has a model see each series as its means over blocks of this length, in the unit of t. The first block begins at the
     * initial instant. A mean stands at the mean instant of its samples, and that of a held input holds through its block.
     */
    default Dataset resampled(double block) {
        return new Experiments(Experiments.in(this)).resample(block);
    }

    /** Returns each experiment as a dataset of its own, in order. */
    Map<String, Dataset> experiments();
}
