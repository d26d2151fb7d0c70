package org.costate.core.internal.table;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.tape.internal.graph.Lazy;

/** A column that is computed row by row from others, the first time that its values are asked for. */
public final class DerivedColumn implements Column {
    private final String header;
    private final ToDoubleFunction<double[]> function;
    private final List<Column> sources;
    private final boolean longSeries;
    private final String file;
    private final int[] lines;
    private final Lazy<Computed> computed = new Lazy<>(this::compute);

    private record Computed(ArrayColumn column, List<Warning> warnings) {}

    DerivedColumn(
            String header,
            ToDoubleFunction<double[]> function,
            List<Column> sources,
            boolean longSeries,
            String file,
            int[] lines) {
        this.header = header;
        this.function = function;
        this.sources = sources;
        this.longSeries = longSeries;
        this.file = file;
        this.lines = lines;
    }

    /** Returns the same formula in the counterparts of its columns, whose rows come from these lines. */
    public DerivedColumn withSources(UnaryOperator<Column> counterpart, int[] ownLines) {
        return new DerivedColumn(
                header, function, sources.stream().map(counterpart).toList(), longSeries, file, ownLines);
    }

    private Computed compute() {
        Set<Warning> warnings = new LinkedHashSet<>();
        double[][] cells =
                sources.stream().map(source -> cells(source, warnings::add)).toArray(double[][]::new);
        double[] values = new double[lines.length];
        double[] row = new double[cells.length];
        boolean warned = false;
        for (int i = 0; i < values.length; i++) {
            boolean complete = true;
            for (int source = 0; source < row.length; source++) {
                row[source] = cells[source][i];
                complete &= !Double.isNaN(row[source]);
            }
            double value = function.applyAsDouble(row);
            values[i] = Double.isFinite(value) ? value : Double.NaN;
            if (complete && !Double.isFinite(value) && !warned) {
                warned = warnings.add(new Warning(
                        "undefined-cell",
                        file + ":" + lines[i] + ": the formula of " + Excerpts.quote(header)
                                + " has no value on this row. The cell counts as missing, as does any other like it."));
            }
        }
        if (sources.stream().filter(Column::isLongSeries).count() > 1
                && Arrays.stream(values).allMatch(Double::isNaN)) {
            throw new InputException(
                    file + ": " + Excerpts.quote(header) + " is derived from several series of a long table,"
                            + " which never share a row. Make each an input, and write the formula in the model.");
        }
        return new Computed(new ArrayColumn(header, values, longSeries), List.copyOf(warnings));
    }

    /** A mark such as -999 could not be recognized once it has gone through the formula. */
    private double[] cells(Column source, Consumer<Warning> warnings) {
        double[] values = source.numbers(warnings);
        String name = source.header().isEmpty() ? "a column of " + header : Excerpts.quote(source.header());
        Sentinels.warning(new Series(name, name, file, values, values, lines)).ifPresent(warnings);
        return values;
    }

    @Override
    public String header() {
        return header;
    }

    @Override
    public Kind kind() {
        return longSeries ? computed.get().column().kind() : Kind.NUMBERS;
    }

    @Override
    public double[] numbers(Consumer<Warning> warnings) {
        computed.get().warnings().forEach(warnings);
        return computed.get().column().values();
    }

    @Override
    public Timeline timeline(Map<TimeField, Column> parts, Consumer<Warning> warnings) {
        return Timeline.ofNumbers(numbers(warnings));
    }

    @Override
    public String unit() {
        return "";
    }

    @Override
    public Column longSeries(String name, IntPredicate rows) {
        // A formula may give a value where its cells are missing, so one more source says which rows count.
        double[] marks = new double[lines.length];
        Arrays.setAll(marks, row -> rows.test(row) ? 0 : Double.NaN);
        return new DerivedColumn(
                name,
                cells -> cells[0] + cells[1],
                List.of(this, new ArrayColumn(name, marks, false)),
                true,
                file,
                lines);
    }

    @Override
    public boolean isLongSeries() {
        return longSeries;
    }

    @Override
    public List<String> labels() {
        return computed.get().column().labels();
    }
}
