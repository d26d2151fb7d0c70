package org.costate.ode.internal.scan;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Instants;

/**
 * What a scan reads of one experiment: the forcings of a linear model in each interval, and the stretches of equal steps. The last stop
 * has a step of no length, so that it is observed as the others are. Immutable.
 *
 * @param rows for each stop, the forcings and then the observed signals
 * @param starts stretch k has the stops from {@code starts[k]} up to {@code starts[k + 1]}
 * @param kinds which of the lengths each stretch has
 */
public record ScanInputs(ScanKernels kernels, double[] rows, int[] starts, int[] kinds, double[] lengths) {
    /** Each length has a table. A logger that jitters more is served better by one table and a short series. */
    private static final int MOST_LENGTHS = 256;

    /** Lays out the grid of a context, unless its steps have too many lengths. */
    public static Optional<ScanInputs> of(ScanKernels kernels, Context context) {
        Grid grid = context.grid();
        NavigableMap<Double, Integer> known = new TreeMap<>();
        double[] lengths = new double[MOST_LENGTHS + 1];
        IntStream.Builder starts = IntStream.builder();
        IntStream.Builder kinds = IntStream.builder();

        for (int stop = 0, kind = -1; stop < grid.size() && known.size() <= MOST_LENGTHS; stop++) {
            double end = grid.stop(Math.min(stop + 1, grid.size() - 1));
            double length = end - grid.stop(stop);
            double resolution = Instants.resolution(grid.stop(stop), end);
            if (kind < 0 || Math.abs(length - lengths[kind]) > resolution) {
                Double near = known.ceilingKey(length - resolution);
                double key = near != null && near <= length + resolution ? near : length;
                kind = known.computeIfAbsent(key, absent -> known.size());
                lengths[kind] = key;
                starts.add(stop);
                kinds.add(kind);
            }
        }
        if (known.size() > MOST_LENGTHS) {
            return Optional.empty();
        }
        return Optional.of(new ScanInputs(
                kernels,
                rows(kernels, context),
                starts.add(grid.size()).build().toArray(),
                kinds.build().toArray(),
                Arrays.copyOf(lengths, known.size())));
    }

    private static double[] rows(ScanKernels kernels, Context context) {
        int width = kernels.rowWidth();
        int[] signals = kernels.signals();
        double[] rows = new double[Math.multiplyExact(context.grid().size(), width)];
        Formula forcings = new Formula(kernels.system().forcings(), context);
        double[] taylor = new double[Context.ORDERS * context.signals().length];
        double[] row = new double[width];
        for (int stop = 0; stop < context.grid().size(); stop++) {
            context.moveToStop(stop);
            context.expand(taylor);
            forcings.evaluate(taylor, row);
            for (int i = 0; i < signals.length; i++) {
                row[kernels.forcings() + i] = context.signals()[signals[i]];
            }
            System.arraycopy(row, 0, rows, stop * width, width);
        }
        return rows;
    }

    public int stops() {
        return starts[starts.length - 1];
    }
}
