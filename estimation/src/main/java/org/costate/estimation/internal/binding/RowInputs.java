package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.table.Series;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * The inputs that are read row by row: those that only {@code observe} statements use, and that have a cell in the row of
 * each measurement that needs one. Replicates may differ in them, and they need not cover the run.
 *
 * <p>Such an input still has one value at each instant, that of the first row. A measurement whose cell differs from it
 * carries its own.
 */
final class RowInputs {
    private final ModelDefinition model;
    private final List<Series> observed;
    private final BitSet rowWise = new BitSet();
    private final List<Map<Integer, double[]>> own = new ArrayList<>();

    RowInputs(Request request, List<Series> observed, Function<String, Series> all) {
        this.observed = observed;
        model = request.model();
        observed.forEach(series -> own.add(new HashMap<>()));
        List<Tape> others = model.inputs().isEmpty() ? List.of() : tapesOfTheRun();
        for (int input = 0; input < model.inputs().size(); input++) {
            String name = model.inputs().get(input).name();
            int signal = ModelDefinition.FIRST_INPUT + input;
            boolean drives = others.stream().anyMatch(tape -> tape.reads(Port.SIGNAL, signal))
                    || model.delays().stream().anyMatch(delay -> delay.port() == Port.SIGNAL && delay.index() == signal)
                    || model.firsts().contains(name);
            if (!drives) {
                match(input, all.apply(name), request.fitting());
            }
        }
    }

    private List<Tape> tapesOfTheRun() {
        List<Tape> tapes = new ArrayList<>(
                model.with(draft -> draft.observations = List.of()).tapes());
        tapes.remove(model.equations().observed());
        return tapes;
    }

    private void match(int input, Series column, boolean fitting) {
        int signal = ModelDefinition.FIRST_INPUT + input;
        Tape formulas = model.equations().observed();
        boolean[] reached =
                formulas.reachedFrom(node -> formulas.isLoad(node, Port.SIGNAL) && formulas.index(node) == signal);
        Map<Integer, double[]> found = new HashMap<>();
        for (int index = 0; index < observed.size(); index++) {
            Observation observation = model.observations().get(index);
            Series series = observed.get(index);
            if (reached[formulas.result(index)]
                    || Stream.of(observation.deviation(), observation.noise().shape(), observation.errorBounds())
                            .anyMatch(tape -> tape != null && tape.reads(Port.SIGNAL, signal))) {
                int[] cells = IntStream.range(0, series.size())
                        .map(i -> cellInRow(column, series, i))
                        .toArray();
                if (Arrays.stream(cells).anyMatch(cell -> cell < 0)) {
                    return;
                }
                found.put(
                        index,
                        Arrays.stream(cells)
                                .mapToDouble(cell -> unlessUsual(column, cell))
                                .toArray());
            }
        }
        // A simulation gives its formulas where nothing was measured too, and then they are driven as by any input.
        if (found.isEmpty()
                || (!fitting && (column.size() == 0 || found.values().stream().allMatch(cells -> cells.length == 0)))) {
            return;
        }
        rowWise.set(input);
        found.forEach((index, values) -> {
            if (!Arrays.stream(values).allMatch(Double::isNaN)) {
                own.get(index).put(input, values);
            }
        });
    }

    /** Returns the position in a column of the cell in the same row as a measurement, or −1. */
    private static int cellInRow(Series column, Series series, int i) {
        double time = series.times()[i];
        int end = column.file().equals(series.file()) ? Samples.countUpTo(column.times(), time) : 0;
        for (int cell = Samples.countBefore(column.times(), time); cell < end; cell++) {
            if (column.lines()[cell] == series.lines()[i]) {
                return cell;
            }
        }
        return -1;
    }

    /** Returns a cell's value, or NaN if that is the value of the input at its instant. */
    private static double unlessUsual(Series column, int cell) {
        double time = column.times()[cell];
        double value = column.values()[cell];
        return Double.isFinite(time) && value == column.values()[Samples.countBefore(column.times(), time)]
                ? Double.NaN
                : value;
    }

    boolean has(int input) {
        return rowWise.get(input);
    }

    /** Returns the observed series, with the cells of their own. */
    List<Series> observed() {
        return IntStream.range(0, observed.size())
                .mapToObj(index -> observed.get(index).withOwnInputs(Map.copyOf(own.get(index))))
                .toList();
    }

    /** Returns one of these inputs with one value at each instant, and with its first and last held to cover a span. */
    static Series covering(Series column, double start, double end) {
        double[] times = Samples.distinct(
                List.of(column.times(), new double[] {start}, new double[] {end}), -Double.MAX_VALUE, Double.MAX_VALUE);
        if (column.size() == 0) {
            // No measurement of this experiment reads it.
            double[] ones = Arrays.stream(times).map(time -> 1).toArray();
            return new Series(column.name(), column.header(), column.file(), times, ones, new int[times.length]);
        }
        double first = column.times()[0];
        double last = column.times()[Math.max(0, Samples.countUpTo(column.times(), Double.MAX_VALUE) - 1)];
        times = Arrays.stream(times)
                .filter(time -> time < first || time > last || Arrays.binarySearch(column.times(), time) >= 0)
                .toArray();
        return column.select(Arrays.stream(times)
                        .mapToInt(time -> Samples.countBefore(column.times(), Math.min(time, last)))
                        .toArray())
                .withTimes(times);
    }
}
