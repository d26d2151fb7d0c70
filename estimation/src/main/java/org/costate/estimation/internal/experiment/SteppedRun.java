package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.integration.Trajectory;

/** Compares one experiment with any model, step by step, and says what went wrong where a number is not finite. */
final class SteppedRun implements ExperimentRun {
    private final Context context;
    private final Trajectory trajectory;
    private final Formula observed;
    private final EstimatedDeviations deviations;
    private final Points points;
    private final PointValues rows;
    private final int states;
    private final double[] outputs;
    private final double[] costate;
    private final double[] stateWeights;
    private double[] block = {};
    private double[] outputBlock = {};

    SteppedRun(Course course, Points points, int[] unknowns, PointValues rows, long memoryBudget) {
        this.points = points;
        this.rows = rows;
        context = course.newContext();
        ModelFormulas formulas = ModelFormulas.of(course.model());
        trajectory = new Trajectory(course.method(), context, formulas.initialValues(), unknowns, memoryBudget);
        observed = new Formula(formulas.observed(), context);
        deviations = new EstimatedDeviations(course, context, points);
        states = course.definition().states().size();
        outputs = new double[observed.size()];
        costate = new double[states];
        stateWeights = new double[states];
    }

    @Override
    public Scheme scheme() {
        return trajectory.scheme();
    }

    @Override
    public void evaluate(double[] coordinates, EvaluationOptions options) {
        context.setCoordinates(coordinates, options.settings());
        trajectory.run(this::compare);
    }

    private boolean arrive(int stop) {
        boolean hasPoints = points.starts[stop] < points.starts[stop + 1];
        if (hasPoints) {
            context.moveToStop(stop);
        }
        return hasPoints;
    }

    private void compare(int stop, double[] state) {
        if (!arrive(stop)) {
            return;
        }
        observed.evaluate(state, outputs);
        for (int point = points.starts[stop]; point < points.starts[stop + 1]; point++) {
            int index = points.observations[point];
            int row = points.rows[point];
            double value = outputs[index];
            double deviation =
                    points.estimated[index] ? points.scales[point] * deviations.evaluate(point) : points.scales[point];
            double weight = 1 / deviation;
            boolean logarithmic = points.logarithmic[index];
            double residual = ((logarithmic ? Math.log(value) : value) - points.targets[point]) * weight;
            if (!Double.isFinite(residual)) {
                throw failure(index, state);
            }
            rows.predictions()[row] = value;
            rows.deviations()[row] = deviation;
            rows.residuals()[row] = residual;
            rows.slopes()[row] = logarithmic ? weight / value : weight;
        }
    }

    private ModelFailureException failure(int index, double[] state) {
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
                                : ", which is too far from the data to compare")
                        + "; start from other values, or narrow the bounds");
    }

    @Override
    public void tangent(Directions directions, double[][] columns, double[][] scaleColumns) {
        int count = directions.count();
        block = Blocks.atLeast(block, states * count);
        outputBlock = Blocks.atLeast(outputBlock, outputs.length * count);
        observed.takeSteepness();
        trajectory.tangent(directions, block, (stop, state) -> {
            if (arrive(stop)) {
                observed.tangent(state, block, directions, outputBlock);
                deliver(stop, directions, columns, scaleColumns);
            }
        });
    }

    private void deliver(int stop, Directions directions, double[][] columns, double[][] scaleColumns) {
        int count = directions.count();
        for (int point = points.starts[stop]; point < points.starts[stop + 1]; point++) {
            int row = points.rows[point];
            if (!write(points.observations[point] * count, count, rows.slopes()[row], columns, row)) {
                throw steepness(point);
            }
        }
        for (int point = points.starts[stop]; point < points.starts[stop + 1]; point++) {
            if (points.estimated[points.observations[point]]) {
                deviations.tangent(point, directions, outputBlock);
                if (!write(0, count, 1, scaleColumns, points.rows[point])) {
                    throw steepness(point);
                }
            }
        }
    }

    /** Writes a multiple of the tangents at an offset into a row, and tells whether they are finite. */
    private boolean write(int offset, int count, double factor, double[][] columns, int row) {
        boolean finite = true;
        for (int direction = 0; direction < count; direction++) {
            double tangent = outputBlock[offset + direction];
            finite &= Double.isFinite(tangent);
            columns[direction][row] = factor * tangent;
        }
        return finite;
    }

    private ModelFailureException steepness(int point) {
        Observation observation = context.model().observations().get(points.observations[point]);
        Fault ofStates = trajectory.takeSteepness();
        Fault fault = ofStates == null ? observed.takeSteepness() : ofStates;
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
            if (arrive(stop)) {
                gather(stop, weights, scaleWeights, gradient);
                observed.adjoint(state, outputs, stateWeights, gradient);
                Blocks.addMultiple(costate, 1, stateWeights, states);
            }
        });
    }

    private void gather(int stop, double[] weights, double[] scaleWeights, double[] gradient) {
        Arrays.fill(outputs, 0);
        for (int point = points.starts[stop]; point < points.starts[stop + 1]; point++) {
            int row = points.rows[point];
            outputs[points.observations[point]] += weights[row] * rows.slopes()[row];
            if (points.estimated[points.observations[point]]) {
                deviations.adjoint(point, scaleWeights[row], gradient);
            }
        }
    }
}
