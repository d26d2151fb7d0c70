package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.costate.core.Scheme;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelFormulas;
import org.costate.estimation.internal.experiment.PointValues;
import org.costate.estimation.internal.experiment.Points;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.RunSettings;
import org.costate.ode.internal.integration.Trajectory;
import org.costate.ode.internal.transition.AdjointSweep;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.ode.internal.transition.TangentSweep;
import org.costate.ode.internal.transition.Transition;
import org.jspecify.annotations.Nullable;

/**
 * The continuous-discrete Kalman filter of any model, for one thread. The integrator runs the {@link MomentEquations}, and
 * each instant's measurements are a transition of that run, so its tangents and its adjoint are the filter's.
 */
final class MomentFilter implements FilterRun, StopVisitor {
    private static final double[] NONE = {};

    private final MomentEquations equations;
    private final Context context;
    private final Trajectory trajectory;
    private final Points points;
    private final PointValues rows;
    private final List<Formula> updates;
    private final int states;
    private final int size;
    private final double[] results;
    private final double[] byState;
    private final double[] costate;
    private final double[] last;
    private double[] lastTangents = NONE;
    private @Nullable NavigableMap<Integer, double[]> estimates;
    private double[] block = NONE;
    private double[] widened = NONE;
    private double[] tangents = NONE;

    // What the sweep that is under way writes or reads.
    private double[][] columns = {};
    private double[][] scaleColumns = {};
    private double[] weights = NONE;
    private double[] scaleWeights = NONE;

    /** Creates the filter of an experiment, whose plan is that of the moments. */
    MomentFilter(
            MomentEquations equations,
            ExperimentPlan plan,
            Points points,
            int[] unknowns,
            PointValues rows,
            long memoryBudget) {
        this.equations = equations;
        this.points = points;
        this.rows = rows;
        context = plan.newContext();
        trajectory = new Trajectory(
                plan.method(), context, ModelFormulas.of(plan.model()).initialValues(), unknowns, memoryBudget);
        updates = equations.updates().stream()
                .map(update -> new Formula(update, context))
                .toList();
        size = plan.definition().states().size();
        states = equations.updates().get(0).variables().states() - size;
        results = new double[updates.get(0).size()];
        byState = new double[size + states];
        costate = new double[size];
        last = new double[size];
    }

    @Override
    public Scheme scheme() {
        return trajectory.scheme();
    }

    @Override
    public void evaluate(double[] coordinates, RunSettings settings) {
        context.setCoordinates(coordinates, settings);
        trajectory.run(this);
    }

    @Override
    public void tangent(Directions directions, double[][] newColumns, double[][] newScaleColumns) {
        columns = newColumns;
        scaleColumns = newScaleColumns;
        block = Blocks.atLeast(block, size * directions.count());
        widened = Blocks.atLeast(widened, byState.length * directions.count());
        tangents = Blocks.atLeast(tangents, results.length * directions.count());
        trajectory.tangent(directions, block, this);
    }

    @Override
    public void adjoint(double[] newWeights, double[] newScaleWeights, double[] gradient) {
        weights = newWeights;
        scaleWeights = newScaleWeights;
        trajectory.adjoint(costate, gradient, this);
    }

    @Override
    public StateEstimate end(Supplier<StateEstimate> simulated, int directions) {
        double[][] slopes = new double[directions][states];
        for (int direction = 0; direction < directions; direction++) {
            for (int state = 0; state < states; state++) {
                slopes[direction][state] = lastTangents[state * directions + direction];
            }
        }
        return new StateEstimate(Arrays.copyOf(last, states), equations.covariance(last), slopes);
    }

    /** Runs the filter, and returns its estimate of the state after each stop that has a measurement. */
    NavigableMap<Integer, double[]> estimates(double[] coordinates) {
        NavigableMap<Integer, double[]> kept = new TreeMap<>();
        estimates = kept;
        evaluate(coordinates, RunSettings.defaults());
        estimates = null;
        return kept;
    }

    @Override
    public void visit(int stop, double[] state) {
        // All is done by the corrections.
    }

    @Override
    public @Nullable Transition correction(int stop) {
        return points.starts[stop] < points.starts[stop + 1] ? new Correction(stop) : null;
    }

    /**
     * Errors are independent, so the measurements of an instant are taken in one at a time. All are linearized about the mean
     * before the first, which gives what taking them at once would, whatever their order.
     */
    private final class Correction implements Transition {
        private static final int OWN_BYTES = 64;

        private final int stop;
        private final int first;
        /** The state of each point's update. */
        private final double[][] before;

        Correction(int stop) {
            this.stop = stop;
            first = points.starts[stop];
            before = new double[points.starts[stop + 1] - first][];
        }

        private Formula enter(int point) {
            context.moveToStop(stop);
            context.signals()[ModelDefinition.MEASURED] = points.measured[point];
            return updates.get(points.observations[point]);
        }

        @Override
        public void apply(double[] state) {
            for (int k = 0; k < before.length; k++) {
                before[k] = Arrays.copyOf(state, size + states);
                System.arraycopy(before[0], 0, before[k], size, states);
                enter(first + k).evaluate(before[k], results);
                publish(first + k, before[k]);
                System.arraycopy(results, 0, state, 0, size);
            }
            System.arraycopy(state, 0, last, 0, size);
            if (estimates != null) {
                estimates.put(stop, Arrays.copyOf(state, states));
            }
        }

        @Override
        public void tangent(TangentSweep sweep) {
            int count = sweep.count();
            System.arraycopy(sweep.block(), 0, widened, size * count, states * count);
            for (int k = 0; k < before.length; k++) {
                System.arraycopy(sweep.block(), 0, widened, 0, size * count);
                enter(first + k).tangent(before[k], widened, sweep.directions(), tangents);
                System.arraycopy(tangents, 0, sweep.block(), 0, size * count);
                deliver(first + k, count);
            }
            if (first + before.length == points.rows.length) {
                lastTangents = Arrays.copyOf(sweep.block(), states * count);
            }
        }

        @Override
        public void adjoint(AdjointSweep sweep) {
            double[] byAnchor = new double[states];
            for (int k = before.length - 1; k >= 0; k--) {
                int row = points.rows[first + k];
                double deviation = rows.deviations()[row];
                System.arraycopy(sweep.costate(), 0, results, 0, size);
                results[size] = weights[row] / deviation;
                results[size + 1] = scaleWeights[row] / (2 * deviation * deviation);
                results[size + 2] = 0;
                enter(first + k).adjoint(before[k], results, byState, sweep.gradient());
                System.arraycopy(byState, 0, sweep.costate(), 0, size);
                Blocks.addMultiple(byAnchor, 0, 1, byState, size, states);
            }
            Blocks.addMultiple(sweep.costate(), 1, byAnchor, states);
        }

        @Override
        public long bytes() {
            return before.length * (OWN_BYTES + (long) Double.BYTES * (size + states));
        }
    }

    private void publish(int point, double[] state) {
        Observation observation = context.model().observations().get(points.observations[point]);
        int faulty = Blocks.firstNotFinite(results, size, results.length - size);
        if (faulty >= 0) {
            int result = Double.isFinite(results[size]) ? size + 1 : size;
            throw updates.get(points.observations[point]).fault(state, result).failure(observation.line());
        }
        KalmanSource.requirePositive(results[size + 2], observation, context.model());
        double innovation = results[size];
        double deviation = KalmanSource.deviation(results[size + 1]);
        double measured = points.measured[point];
        int row = points.rows[point];
        rows.residuals()[row] = innovation / deviation;
        rows.deviations()[row] = deviation;
        rows.predictions()[row] = observation.comparison() == Observation.Comparison.LOG
                ? measured * Math.exp(innovation)
                : measured + innovation;
    }

    private void deliver(int point, int count) {
        if (!Blocks.isFinite(tangents, size * count, 2 * count)) {
            Fault fault = trajectory.takeInfiniteSlope();
            throw fault == null
                    ? KalmanSource.infiniteSlope()
                    : fault.failure(context.model()
                            .observations()
                            .get(points.observations[point])
                            .line());
        }
        int row = points.rows[point];
        double inverse = 1 / rows.deviations()[row];
        for (int direction = 0; direction < count; direction++) {
            columns[direction][row] = tangents[size * count + direction] * inverse;
            scaleColumns[direction][row] = tangents[(size + 1) * count + direction] * inverse * inverse / 2;
        }
    }
}
