package org.costate.estimation.internal.objective;

import org.costate.core.Parameter;
import org.costate.core.Problem;

/**
 * Evaluates a problem at its start again and again, for timing, into buffers that it keeps as a solver does.
 *
 * <p>Every other run moves each unknown by its last bit, so nothing computed for one point can serve the next. One that
 * is 0 stays, unless all are, since a zero can change the steps that a run takes.
 */
public final class Evaluations {
    /** The last bit of 0 is a subnormal number, on which processors are slow. */
    private static final double LEAST_MOVE = 1e-30;

    private final Objective objective;
    private final double[][] points;
    private final double[] gradient;
    private double[][] columns = {};
    private int turn;

    public Evaluations(Problem problem) {
        objective = new Objective(Formulation.behind(problem));
        boolean allZero = problem.unknowns().stream().allMatch(unknown -> unknown.start() == 0);
        double[] moved = problem.unknowns().stream()
                .mapToDouble(unknown -> unknown.start() == 0 && !allZero ? 0 : neighbour(unknown))
                .toArray();
        points = new double[][] {moved, problem.start()};
        gradient = new double[moved.length];
    }

    private static double neighbour(Parameter unknown) {
        double move = Math.max(Math.ulp(unknown.start()), LEAST_MOVE);
        return unknown.start() + move <= unknown.upper()
                ? unknown.start() + move
                : Math.max(unknown.lower(), unknown.start() - move);
    }

    /** Returns the workspace, which holds the last evaluation. */
    public Objective objective() {
        return objective;
    }

    public double cost() {
        return evaluate(EvaluationOptions.DEFAULTS.forValuesAlone());
    }

    private double evaluate(EvaluationOptions options) {
        turn ^= 1;
        return objective.evaluate(points[turn], options);
    }

    /** Runs the model, then one adjoint sweep. */
    public double[] gradient() {
        evaluate(EvaluationOptions.DEFAULTS);
        objective.multiplyTransposed(objective.residuals(), gradient);
        return gradient;
    }

    /** Runs the model, then the tangents for all unknowns. */
    public double[][] jacobian() {
        if (columns.length == 0) {
            columns = new double[objective.size()][objective.rows()];
        }
        evaluate(EvaluationOptions.DEFAULTS);
        objective.jacobian(columns);
        return columns;
    }
}
