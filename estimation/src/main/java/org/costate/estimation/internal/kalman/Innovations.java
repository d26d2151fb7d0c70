package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Tasks;
import org.costate.estimation.internal.objective.Vectors;

/** The errors of predicting each measurement from those before it, for one thread. */
final class Innovations implements Residuals {
    private static final int[] NO_SLOTS = {};

    /** The filter's fixed point is found to about this share. */
    private static final double FILTER_ACCURACY = 1e-13;

    /** The largest share of an innovation that the simulation's own error may make up. */
    private static final double LARGEST_ERROR = 1e-4;

    private final KalmanSource source;
    private final Residuals simulation;
    private final List<Filter> valueFilters = new ArrayList<>();
    private final List<Filter> tangentFilters = new ArrayList<>();
    private final double[] measured;
    private final double[] values;
    private final double[] predictions;
    private final double[] deviations;
    private final double[] point;
    private double[][] kept = new double[0][];
    private boolean keptIsCurrent;

    Innovations(KalmanSource source) {
        this.source = source;
        simulation = source.simulation().newResiduals();
        measured = source.series().stream()
                .flatMapToDouble(series -> Arrays.stream(series.data().values()))
                .toArray();
        values = new double[measured.length];
        predictions = new double[measured.length];
        deviations = new double[measured.length];
        point = new double[source.unknowns().size()];
        source.parts().forEach(part -> valueFilters.add(new Filter(part.schedule(), source.states(), 1, 1)));
    }

    @Override
    public void evaluate(double[] newPoint) {
        keptIsCurrent = false;
        System.arraycopy(newPoint, 0, point, 0, point.length);
        simulation.evaluate(point);
        ValueRows rows = new ValueRows();
        for (int experiment = 0; experiment < valueFilters.size(); experiment++) {
            valueFilters.get(experiment).run(source.matrices(experiment, point, NO_SLOTS), rows);
        }
    }

    /** Returns how far the filter puts an experiment's last state from the simulation's, at the last evaluation. */
    double[] disturbance(int experiment) {
        return valueFilters.get(experiment).disturbance();
    }

    private final class ValueRows implements Filter.Rows {
        private final double[] residuals = simulation.values();
        private final double[] errors = simulation.deviations();
        private final double accuracy = Math.max(simulation.accuracy(), Math.ulp(1.0));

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
    public void jacobian(double[][] columns) {
        simulation.jacobian(columns);
        for (int j = 0; j < point.length && !source.simulation().estimatesDeviations(); j++) {
            Arrays.fill(columns[j], values.length, 2 * values.length, 0);
        }
        for (int experiment = 0; experiment < valueFilters.size(); experiment++) {
            KalmanSource.Part part = source.parts().get(experiment);
            if (tangentFilters.size() == experiment) {
                tangentFilters.add(new Filter(
                        part.schedule(), source.states(), 1 + part.slots().length, 1 + part.unknowns().length));
            }
            double[][] own =
                    Arrays.stream(part.unknowns()).mapToObj(j -> columns[j]).toArray(double[][]::new);
            tangentFilters.get(experiment).run(source.matrices(experiment, point, part.slots()), new TangentRows(own));
        }
    }

    /** Turns the simulation's Jacobian into that of the innovations, in place. */
    private final class TangentRows implements Filter.Rows {
        private final double[] residuals = simulation.values();
        private final double[] errors = simulation.deviations();
        private final double[][] columns;

        TangentRows(double[][] columns) {
            this.columns = columns;
        }

        @Override
        public void errorVariance(int row, double[] jet) {
            jet[0] = errors[row] * errors[row];
            for (int d = 1; d < jet.length; d++) {
                jet[d] = 2 * jet[0] * columns[d - 1][values.length + row];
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
            double inverse = 1 / deviation[0];
            double sum = 0;
            for (int d = 1; d < innovation.length; d++) {
                columns[d - 1][row] = innovation[d] * inverse;
                sum += innovation[d];
            }
            for (int d = 1; d < deviation.length; d++) {
                columns[d - 1][values.length + row] = deviation[d];
                sum += deviation[d];
            }
            if (!Double.isFinite(sum)) {
                throw new ModelFailureException("a derivative of the Kalman filter is not finite");
            }
        }
    }

    private double[][] keptJacobian() {
        if (!keptIsCurrent) {
            kept = kept.length == point.length ? kept : new double[point.length][2 * values.length];
            jacobian(kept);
            keptIsCurrent = true;
        }
        return kept;
    }

    @Override
    public void multiply(double[] direction, double[] result) {
        double[][] columns = keptJacobian();
        Arrays.fill(result, 0, 2 * values.length, 0);
        for (int j = 0; j < columns.length; j++) {
            for (int row = 0; row < columns[j].length; row++) {
                result[row] += direction[j] * columns[j][row];
            }
        }
    }

    @Override
    public void multiplyTransposed(double[] weights, double[] result) {
        double[][] columns = keptJacobian();
        for (int j = 0; j < columns.length; j++) {
            result[j] = Vectors.dot(columns[j], weights, 0, columns[j].length);
        }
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
    public double accuracy() {
        return Math.max(simulation.accuracy(), FILTER_ACCURACY);
    }

    @Override
    public void watch(Runnable watcher) {
        simulation.watch(watcher);
    }

    @Override
    public void spread(Tasks tasks) {
        simulation.spread(tasks);
    }

    @Override
    public Optional<Scheme> scheme() {
        return simulation.scheme();
    }
}
