package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.function.Function;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.RunSettings;
import org.costate.ode.internal.integration.Beginning;
import org.costate.ode.internal.integration.Trajectory;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.ode.internal.transition.Transition;
import org.jspecify.annotations.Nullable;

/** Compares one experiment with any model, step by step, and says what went wrong where a number is not finite. */
final class SteppedRun implements ExperimentRun {
    private final Context context;
    private final Trajectory trajectory;
    private final Formula observed;
    private final NoiseFormulas scales;
    private final NoiseFormulas shapes;
    private final Points points;
    private final PointValues rows;
    private final int states;
    private final double[] outputs;
    private final double[] costate;
    private final double[] stateWeights;
    private final boolean canKeepStates;
    /** The state at each stop of the last run; empty until one has been observed again. */
    private double[][] kept = {};

    private double[] block = {};
    private double[] outputBlock = {};
    private double[] noiseBlock = {};

    SteppedRun(
            ExperimentPlan plan,
            Points points,
            int[] unknowns,
            PointValues rows,
            long memoryBudget,
            Function<Context, @Nullable Transition> start) {
        this.points = points;
        this.rows = rows;
        context = plan.newContext();
        ModelFormulas formulas = ModelFormulas.of(plan.model());
        trajectory = new Trajectory(
                plan.method(),
                context,
                formulas.initialValues(),
                unknowns,
                memoryBudget,
                new Beginning(start.apply(context), false));
        observed = new Formula(formulas.observed(), context);
        scales = new NoiseFormulas(NoiseParameter.SCALE, formulas, context, points);
        shapes = new NoiseFormulas(NoiseParameter.SHAPE, formulas, context, points);
        states = plan.definition().states().size();
        outputs = new double[observed.size()];
        costate = new double[states];
        stateWeights = new double[states];
        canKeepStates = (long) Double.BYTES * states * points.starts.length <= memoryBudget;
    }

    @Override
    public Scheme scheme() {
        return trajectory.scheme();
    }

    @Override
    public void evaluate(double[] coordinates, RunSettings settings) {
        context.setCoordinates(coordinates, settings);
        trajectory.run(this::compare);
    }

    @Override
    public void observeAgain(double[] coordinates, RunSettings settings) {
        if (kept.length == 0) {
            kept = new double[canKeepStates ? points.starts.length - 1 : 0][states];
            evaluate(coordinates, settings);
        } else {
            context.setCoordinates(coordinates, settings);
            revisit(this::compare);
        }
    }

    private void revisit(StopVisitor visitor) {
        for (int stop = 0; stop < kept.length; stop++) {
            visitor.visit(stop, kept[stop]);
        }
    }

    private void compare(int stop, double[] state) {
        if (kept.length > 0) {
            System.arraycopy(state, 0, kept[stop], 0, states);
        }
        for (int point = points.starts[stop]; point < points.starts[stop + 1]; ) {
            int end = points.enter(point, stop, context);
            observed.evaluate(state, outputs);
            for (; point < end; point++) {
                comparePoint(point, state);
            }
        }
    }

    private void comparePoint(int point, double[] state) {
        int index = points.observations[point];
        int row = points.rows[point];
        double value = outputs[index];
        if (!Double.isFinite(value)) {
            throw failure(point, state);
        }
        if (shapes.moves(point)) {
            rows.shapes()[row] = shapes.evaluate(point, state);
        }
        double stated =
                scales.moves(point) ? points.scales[point] * scales.evaluate(point, state) : points.scales[point];
        double deviation = points.noises[index].scale(
                value, stated, rows.shapes().length == 0 ? Double.POSITIVE_INFINITY : rows.shapes()[row]);
        double weight = 1 / deviation;
        boolean logarithmic = points.logarithmic[index];
        double residual = ((logarithmic ? Math.log(value) : value) - points.targets[point]) * weight;
        if (!Double.isFinite(residual)) {
            throw failure(point, state);
        }
        rows.predictions()[row] = value;
        rows.deviations()[row] = deviation;
        rows.residuals()[row] = residual;
        rows.slopes()[row] = logarithmic ? weight / value : weight;
    }

    private ModelFailureException failure(int point, double[] state) {
        int index = points.observations[point];
        Observation observation = context.model().observations().get(index);
        if (!Double.isFinite(outputs[index])) {
            return observed.fault(state, index).failure(observation.line());
        }
        ModelText text = context.model().text();
        return new ModelFailureException(
                text.place(observation.line()) + ": `" + text.quote(observation.line()) + "` gives "
                        + Numbers.brief(outputs[index]) + " at t = " + Numbers.brief(context.time())
                        + (points.logarithmic[index]
                                ? ", which has no logarithm"
                                : observation.noise().isCount() && outputs[index] < 0
                                        ? ", but the mean of a count cannot be negative"
                                        : ", which is too far from the data to compare")
                        + "; start from other values, or narrow the bounds");
    }

    @Override
    public void tangent(Directions directions, double[][] columns, double[][] scaleColumns) {
        StopVisitor writer = tangentWriter(directions, columns, scaleColumns);
        trajectory.tangent(directions, block, writer);
    }

    @Override
    public void innerTangent(Directions directions, double[][] columns, double[][] scaleColumns) {
        if (kept.length == 0) {
            tangent(directions, columns, scaleColumns);
        } else {
            StopVisitor writer = tangentWriter(directions, columns, scaleColumns);
            Arrays.fill(block, 0, states * directions.count(), 0);
            revisit(writer);
        }
    }

    /** Makes room for the tangents, and returns what passes those of each stop's state on to the columns. */
    private StopVisitor tangentWriter(Directions directions, double[][] columns, double[][] scaleColumns) {
        int count = directions.count();
        block = Blocks.atLeast(block, states * count);
        outputBlock = Blocks.atLeast(outputBlock, outputs.length * count);
        noiseBlock = Blocks.atLeast(noiseBlock, count);
        observed.takeInfiniteSlope();
        return (stop, state) -> {
            for (int point = points.starts[stop]; point < points.starts[stop + 1]; ) {
                int end = points.enter(point, stop, context);
                observed.tangent(state, block, directions, outputBlock);
                for (; point < end; point++) {
                    int row = points.rows[point];
                    write(point, outputBlock, points.observations[point] * count, rows.slopes()[row], columns, row);
                    deliverNoise(point, state, directions, scaleColumns);
                }
            }
        };
    }

    private void deliverNoise(int point, double[] state, Directions directions, double[][] scaleColumns) {
        if (scales.moves(point)) {
            scales.tangent(point, state, block, directions, noiseBlock);
            write(point, noiseBlock, 0, 1, scaleColumns, points.rows[point]);
        }
        if (shapes.moves(point)) {
            shapes.tangent(point, state, block, directions, noiseBlock);
            write(point, noiseBlock, 0, 1, scaleColumns, rows.count() + points.rows[point]);
        }
    }

    /** Writes a multiple of a point's tangents, which stand at an offset, into a row. */
    private void write(int point, double[] tangents, int offset, double factor, double[][] columns, int row) {
        for (int direction = 0; direction < columns.length; direction++) {
            if (!Double.isFinite(tangents[offset + direction])) {
                throw infiniteSlope(point);
            }
            columns[direction][row] = factor * tangents[offset + direction];
        }
    }

    private ModelFailureException infiniteSlope(int point) {
        Observation observation = context.model().observations().get(points.observations[point]);
        Fault ofStates = trajectory.takeInfiniteSlope();
        Fault fault = ofStates == null ? observed.takeInfiniteSlope() : ofStates;
        if (fault != null) {
            return fault.failure(observation.line());
        }
        return new ModelFailureException(context.model().text().place(observation.line()) + ": the derivatives of "
                + observation.column() + " overflow by t = " + Numbers.brief(context.time())
                + ", for the model is too sensitive; start from other values, or fit a shorter window with "
                + Setting.TO);
    }

    @Override
    public void adjoint(double[] weights, double[] scaleWeights, double[] gradient) {

        trajectory.adjoint(costate, gradient, (stop, state) -> {
            for (int point = points.starts[stop]; point < points.starts[stop + 1]; ) {
                int end = points.enter(point, stop, context);
                Arrays.fill(outputs, 0);
                for (; point < end; point++) {
                    int row = points.rows[point];
                    outputs[points.observations[point]] += weights[row] * rows.slopes()[row];
                    gatherNoise(point, state, scaleWeights, gradient);
                }
                observed.adjoint(state, outputs, stateWeights, gradient);
                Blocks.addMultiple(costate, 1, stateWeights, states);
            }
        });
    }

    private void gatherNoise(int point, double[] state, double[] scaleWeights, double[] gradient) {
        if (scales.moves(point)) {
            scales.adjoint(point, state, scaleWeights[points.rows[point]], costate, gradient);
        }
        if (shapes.moves(point)) {
            shapes.adjoint(point, state, scaleWeights[rows.count() + points.rows[point]], costate, gradient);
        }
    }
}
