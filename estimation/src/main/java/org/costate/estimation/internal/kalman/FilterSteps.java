package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Scan;
import org.jspecify.annotations.Nullable;

/** The steps of one kind in a run of the {@link LinearFilter}, with the tables that {@link FilterKernels} describes. For one thread. */
final class FilterSteps {
    private final FilterKernels kernels;
    private final int observations;
    private final int carried;
    private final int varied;
    private final @Nullable DensePrediction prediction;
    private final Supplier<Kernel> valueKernel;
    private final Supplier<Kernel> tangentKernel;
    private final Supplier<Kernel> adjointKernel;
    private final double[] state;
    private final double[] signals;
    private final double[] seed;
    private final double[] results;
    private final double[] sums;
    private double[] trail = {};
    private double[] table = {};
    private int rows;

    FilterSteps(FilterKernels kernels) {
        this.kernels = kernels;
        observations = kernels.observations;
        carried = kernels.carried;
        varied = kernels.layout.flags();
        prediction = kernels.lacksPrediction() ? new DensePrediction(kernels.layout) : null;
        valueKernel = new Lazy<>(kernels.valueKernel);
        tangentKernel = new Lazy<>(kernels.tangentKernel);
        adjointKernel = new Lazy<>(kernels.adjointKernel);
        state = new double[carried];
        signals = new double[observations];
        seed = new double[carried + varied + 2 * observations];
        results = new double[carried + 2 * observations];
        sums = new double[varied + observations];
    }

    void clear() {
        rows = 0;
    }

    /** Makes room for more rows, and returns the first. */
    int add(int count) {
        rows += count;
        if (rows * 3L * observations > table.length) {
            int room = rows + rows / 2;
            trail = Arrays.copyOf(trail, Math.multiplyExact(room, kernels.trailWidth));
            table = new double[room * 3 * observations];
        }
        return rows - count;
    }

    double[] trail() {
        return trail;
    }

    int trailWidth() {
        return kernels.trailWidth;
    }

    /** Returns where the innovations of a row begin in the trail. */
    int innovations(int row) {
        return row * kernels.trailWidth + kernels.moments;
    }

    /** Returns the table of a sweep, whose rows have three numbers for each observation. */
    double[] table() {
        return table;
    }

    private void recall(int row) {
        System.arraycopy(trail, row * kernels.trailWidth, state, 0, kernels.moments);
        System.arraycopy(trail, innovations(row) + 2 * observations, signals, 0, observations);
    }

    /** Runs some rows, whose differences are in the trail. */
    void run(double[] fixed, double[] moving, int from, int to) {
        Optional<Scan> scan = kernels.valueScan.get();
        if (scan.isPresent()) {
            scan.get().run(fixed, moving, trail, table, trail, from, to);
            return;
        }
        Kernel kernel = valueKernel.get();
        kernel.prepare(fixed);
        for (int row = from; row < to; row++) {
            if (prediction != null) {
                prediction.apply(fixed, moving, row);
            }
            System.arraycopy(moving, 0, trail, row * kernels.trailWidth, kernels.moments);
            recall(row);
            kernel.run(signals, state, results);
            System.arraycopy(results, 0, moving, 0, carried);
            System.arraycopy(results, carried, trail, innovations(row), 2 * observations);
        }
    }

    /** Takes the tangents of the differences to those of the innovations and their variances. */
    void tangent(double[] fixed, double[] moving, int from, int to) {
        Optional<Scan> scan = kernels.tangentScan.get();
        if (scan.isPresent()) {
            scan.get().run(fixed, moving, trail, table, table, from, to);
            return;
        }
        Kernel kernel = tangentKernel.get();
        kernel.prepare(fixed);
        System.arraycopy(fixed, kernels.layout.fixed(), seed, carried, varied);
        for (int row = from; row < to; row++) {
            if (prediction != null) {
                prediction.tangent(fixed, moving, row);
            }
            recall(row);
            System.arraycopy(moving, 0, seed, 0, carried);
            System.arraycopy(table, (3 * row + 2) * observations, seed, carried + varied, observations);
            kernel.run(signals, state, seed, results, results);
            System.arraycopy(results, 0, moving, 0, carried);
            System.arraycopy(results, carried, table, 3 * row * observations, 2 * observations);
        }
    }

    /** Takes the weights of the innovations and their variances to those of the differences, and adds those of what is fixed. */
    void adjoint(double[] fixed, double[] moving, double[] byFixed, int from, int to) {
        Optional<Scan> scan = kernels.adjointScan.get();
        if (scan.isPresent()) {
            System.arraycopy(moving, 0, seed, 0, carried);
            System.arraycopy(byFixed, 0, seed, carried, varied);
            scan.get().run(fixed, seed, trail, table, table, from, to);
            System.arraycopy(seed, 0, moving, 0, carried);
            System.arraycopy(seed, carried, byFixed, 0, varied);
            return;
        }
        Kernel kernel = adjointKernel.get();
        kernel.prepare(fixed);
        System.arraycopy(byFixed, 0, sums, 0, varied);
        for (int row = to - 1; row >= from; row--) {
            recall(row);
            System.arraycopy(moving, 0, seed, 0, carried);
            System.arraycopy(table, (3 * row + 1) * observations, seed, carried, 2 * observations);
            Arrays.fill(sums, varied, sums.length, 0);
            kernel.run(signals, state, seed, moving, sums);
            System.arraycopy(sums, varied, table, 3 * row * observations, observations);
            if (prediction != null) {
                prediction.adjoint(fixed, moving, sums, row);
            }
        }
        System.arraycopy(sums, 0, byFixed, 0, varied);
    }
}
