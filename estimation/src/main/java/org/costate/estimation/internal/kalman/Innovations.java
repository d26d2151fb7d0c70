package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Vectors;

/** The errors of predicting each measurement from those before it, for one thread. */
final class Innovations implements Residuals {
    private static final int[] NO_SLOTS = {};

    /** The filter's fixed point is found to about this share. */
    private static final double FILTER_ACCURACY = 1e-13;

    /** The largest share of an innovation that the simulation's own error may make up. */
    private static final double LARGEST_ERROR = 1e-4;

    /** Few enough for a time limit to hold with a hundred unknowns, and too many for the calls to show in a profile. */
    private static final int ROWS_BETWEEN_WATCHES = 256;

    private final KalmanSource source;
    private final Residuals simulation;
    private final int[] free;
    private final List<KalmanSource.FilterPlan> plans;
    private final List<Filter> valueFilters = new ArrayList<>();
    private final List<Filter> tangentFilters = new ArrayList<>();
    private final double[] measured;
    private final double[] values;
    private final double[] predictions;
    private final double[] deviations;
    private final double[] point;
    private EvaluationOptions options = EvaluationOptions.DEFAULTS;
    private double[][] kept = {};
    private double[][] keptScales = {};
    private boolean keptIsCurrent;

    Innovations(KalmanSource source, int[] free) {
        this.free = free;
        this.source = source;
        simulation = source.simulation().newResiduals(free);
        measured = source.series().stream()
                .flatMapToDouble(series -> Arrays.stream(series.data().values()))
                .toArray();
        values = new double[measured.length];
        predictions = new double[measured.length];
        deviations = new double[measured.length];
        point = new double[source.parameters().size()];
        plans = IntStream.range(0, source.simulation().courses().size())
                .mapToObj(experiment -> source.plan(experiment, free))
                .toList();
        plans.forEach(part -> valueFilters.add(new Filter(part.schedule(), source.states(), 1, 1)));
    }

    @Override
    public void evaluate(double[] newPoint, EvaluationOptions asked) {
        // Innovations are small differences of the simulation, so it is never run loosely.
        options = asked.withLooseTolerance(0);
        keptIsCurrent = false;
        System.arraycopy(newPoint, 0, point, 0, point.length);
        simulation.evaluate(point, options);
        ValueRows rows = new ValueRows();
        for (int experiment = 0; experiment < valueFilters.size(); experiment++) {
            options.watcher().run();
            valueFilters.get(experiment).run(source.matrices(experiment, point, NO_SLOTS), rows);
        }
    }

    /** Returns how far the filter puts an experiment's last state from the simulation's, at the last evaluation. */
    double[] disturbance(int experiment) {
        return valueFilters.get(experiment).disturbance();
    }

    private final class ValueRows implements Filter.Measured {
        private final double[] residuals = simulation.values();
        private final double[] errors = simulation.deviations();
        private final double accuracy = Math.max(simulation.accuracy(options), Math.ulp(1.0));

        @Override
        public void errorVariance(int row, double[] jet) {
            jet[0] = errors[row] * errors[row];
        }

        @Override
        public void difference(int row, double[] jet) {
            jet[0] = residuals[row] * errors[row];
        }

        @Override
        public void accept(int row, double[] innovation, double[] deviation) {
            values[row] = innovation[0] / deviation[0];
            predictions[row] = measured[row] + innovation[0];
            deviations[row] = deviation[0];
            if (!Double.isFinite(values[row] + deviation[0])) {
                throw new ModelFailureException("the Kalman filter's variance is not positive and finite; give each"
                        + " `noise` and `sd` a start and bounds of a plausible size");
            }
            if (Math.abs(residuals[row] * errors[row]) * accuracy
                    > LARGEST_ERROR * (Math.abs(innovation[0]) + deviation[0])) {
                throw new ModelFailureException(
                        "without its noise the model runs so far from the data that the Kalman"
                                + " filter loses its accuracy; start from stable values, or fit shorter stretches as experiments");
            }
        }
    }

    @Override
    public void jacobian(double[][] columns, double[][] scaleColumns) {
        simulation.jacobian(columns, scaleColumns);
        for (int experiment = 0; experiment < valueFilters.size(); experiment++) {
            KalmanSource.FilterPlan part = plans.get(experiment);
            if (tangentFilters.size() == experiment) {
                tangentFilters.add(new Filter(
                        part.schedule(), source.states(), 1 + part.slots().length, 1 + part.unknowns().length));
            }
            TangentRows rows = new TangentRows(select(columns, part.unknowns()), select(scaleColumns, part.unknowns()));
            tangentFilters.get(experiment).run(source.matrices(experiment, point, part.slots()), rows);
        }
    }

    private static double[][] select(double[][] columns, int[] positions) {
        return Arrays.stream(positions).mapToObj(k -> columns[k]).toArray(double[][]::new);
    }

    /** Turns the simulation's Jacobian into that of the innovations, in place. */
    private final class TangentRows implements Filter.Measured {
        private final double[] residuals = simulation.values();
        private final double[] errors = simulation.deviations();
        private final double[][] columns;
        private final double[][] scaleColumns;

        TangentRows(double[][] columns, double[][] scaleColumns) {
            this.scaleColumns = scaleColumns;
            this.columns = columns;
        }

        @Override
        public void errorVariance(int row, double[] jet) {
            jet[0] = errors[row] * errors[row];
            for (int d = 1; d < jet.length; d++) {
                jet[d] = 2 * jet[0] * scaleColumns[d - 1][row];
            }
        }

        @Override
        public void difference(int row, double[] jet) {
            double error = errors[row];
            jet[0] = residuals[row] * error;
            for (int d = 1; d < jet.length; d++) {
                jet[d] = columns[d - 1][row] * error;
            }
        }

        @Override
        public void accept(int row, double[] innovation, double[] deviation) {
            if (row % ROWS_BETWEEN_WATCHES == 0) {
                options.watcher().run();
            }
            double inverse = 1 / deviation[0];
            double sum = 0;
            for (int d = 1; d < innovation.length; d++) {
                columns[d - 1][row] = innovation[d] * inverse;
                sum += innovation[d];
            }
            for (int d = 1; d < deviation.length; d++) {
                scaleColumns[d - 1][row] = deviation[d];
                sum += deviation[d];
            }
            if (!Double.isFinite(sum)) {
                throw new ModelFailureException("a derivative of the Kalman filter is not finite");
            }
        }
    }

    /** The filter has no sweep of its own, so products are taken with the whole Jacobian. */
    private void keepJacobian() {
        if (!keptIsCurrent) {
            kept = kept.length == point.length ? kept : new double[point.length][values.length];
            keptScales = keptScales.length == point.length ? keptScales : new double[point.length][values.length];
            jacobian(kept, keptScales);
            keptIsCurrent = true;
        }
    }

    @Override
    public void multiply(double[] direction, double[] result, double[] scaleResult) {
        keepJacobian();
        Arrays.fill(result, 0, values.length, 0);
        Arrays.fill(scaleResult, 0);
        for (int k : free) {
            Vectors.addScaled(result, direction[k], kept[k], 0, values.length);
            Vectors.addScaled(scaleResult, direction[k], keptScales[k]);
        }
    }

    @Override
    public void multiplyTransposed(double[] weights, double[] scaleWeights, double[] result) {
        keepJacobian();
        Arrays.setAll(result, k -> Vectors.dot(kept[k], weights) + Vectors.dot(keptScales[k], scaleWeights));
    }

    @Override
    public double[] values() {
        return values;
    }

    @Override
    public double[] predictions() {
        return predictions;
    }

    @Override
    public double[] deviations() {
        return deviations;
    }

    @Override
    public double accuracy(EvaluationOptions under) {
        return Math.max(simulation.accuracy(under.withLooseTolerance(0)), FILTER_ACCURACY);
    }

    @Override
    public Optional<Scheme> scheme() {
        return simulation.scheme();
    }
}
