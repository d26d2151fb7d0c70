package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;

/** A column that a program gave as an array. */
public record ArrayColumn(String header, double[] values, boolean isLongSeries) implements Column {
    private static final String FILE = "data";

    /** Returns a table of copies of the arrays, whose lines are the rows' numbers from 1. */
    public static Table table(Map<String, double[]> arrays) {
        List<Column> columns = new ArrayList<>();
        int length = 0;
        for (Map.Entry<String, double[]> entry : new TreeMap<>(arrays).entrySet()) {
            double[] values = entry.getValue();
            if (!columns.isEmpty() && values.length != length) {
                throw new InputException("The column " + entry.getKey() + " has " + values.length + " values, but "
                        + columns.get(0).header() + " has " + length
                        + ". Fill the holes with NaN, or join two datasets with and().");
            }
            length = values.length;
            columns.add(new ArrayColumn(entry.getKey(), values.clone(), false));
        }
        int[] lines = new int[length];
        Arrays.setAll(lines, row -> row + 1);
        return Table.of(FILE, FILE, Table.Naming.KEYS, columns, lines, List.of());
    }

    @Override
    public Kind kind() {
        return isLongSeries && Arrays.stream(values).allMatch(Double::isNaN) ? Kind.EMPTY : Kind.NUMBERS;
    }

    @Override
    public double[] numbers(Consumer<Warning> warnings) {
        return checked(false);
    }

    /** A time may be infinite: it is that of a measurement at rest. */
    private double[] checked(boolean isTime) {
        for (int row = 0; row < values.length; row++) {
            if (Double.isInfinite(values[row]) && !(isTime && values[row] > 0)) {
                throw new InputException(FILE + ":" + (row + 1) + ": the column " + header
                        + " holds an infinite value. Use NaN for a missing one.");
            }
        }
        return values;
    }

    @Override
    public Timeline timeline(Map<TimeField, Column> parts, Consumer<Warning> warnings) {
        return Timeline.ofNumbers(checked(true));
    }

    @Override
    public String unit() {
        return "";
    }

    @Override
    public Column longSeries(String name, IntPredicate rows) {
        double[] own = new double[values.length];
        Arrays.setAll(own, row -> rows.test(row) ? values[row] : Double.NaN);
        return new ArrayColumn(name, own, true);
    }

    @Override
    public List<String> labels() {
        return Arrays.stream(values)
                .mapToObj(value -> Double.isNaN(value) ? "" : Excerpts.number(value))
                .toList();
    }
}
