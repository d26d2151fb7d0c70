package org.costate.solvers.internal.density;

import java.util.Arrays;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.solvers.internal.nuts.LogDensity;

/**
 * A problem's posterior over the unbounded coordinates of its {@link Transform}s, for one thread: minus the cost, with
 * the priors of the parameters that state none, and with the transforms' slopes. Its approximation is the same with the
 * model run at a loose tolerance.
 */
public final class PosteriorDensity implements LogDensity {
    private static final double LOOSEST_TOLERANCE = 1e-3;

    /** A tolerance must be this many times the model's own to save more than the run at full accuracy costs. */
    private static final double WORTHWHILE = 30;

    private final Formulation problem;
    private final Objective objective;
    private final EvaluationOptions accurate;
    private final Transforms transforms;
    private final boolean[] hasPrior;
    private final boolean[] logUniform;

    /** At the position last evaluated: the parameters, their slopes, and the gradient of all but the cost. */
    private final double[] point;

    private final double[] slopes;
    private final double[] ownGradient;
    private EvaluationOptions rough;
    private String failure = "";

    /**
     * Creates the density of a problem in which each series has a noise level, and each unknown some room.
     *
     * @param watcher what is called at each evaluation, and within a long one; it may end the work by throwing
     */
    public PosteriorDensity(Formulation problem, Runnable watcher) {
        this.problem = problem;
        objective = new Objective(problem);
        accurate = EvaluationOptions.DEFAULTS.withWatcher(watcher);
        rough = loosened(LOOSEST_TOLERANCE);
        List<Parameter> unknowns = problem.unknowns();
        transforms = new Transforms(problem);
        hasPrior = new boolean[size()];
        logUniform = new boolean[size()];
        for (int j = 0; j < size(); j++) {
            int position = problem.freePositions()[j];
            hasPrior[j] = problem.source().priors().stream().anyMatch(prior -> prior.parameter() == position);
            logUniform[j] = !hasPrior[j] && unknowns.get(j).hasLogScale();
        }
        point = new double[size()];
        slopes = new double[size()];
        ownGradient = new double[size()];
    }

    private EvaluationOptions loosened(double tolerance) {
        EvaluationOptions loose = accurate.withLooseTolerance(tolerance);
        return objective.model().accuracy(loose)
                        >= WORTHWHILE * objective.model().accuracy(accurate)
                ? loose
                : accurate;
    }

    public Formulation problem() {
        return problem;
    }

    public int size() {
        return problem.unknowns().size();
    }

    /** Tells whether the model states a prior for an unknown. */
    public boolean hasPrior(int unknown) {
        return hasPrior[unknown];
    }

    /** Returns an unknown's lower bound for the side −1, and its upper one for 1. */
    double end(int unknown, int side) {
        Parameter range = transforms.of(unknown).parameter();
        return side < 0 ? range.lower() : range.upper();
    }

    /** Tells whether an unknown's prior has no finite mass on one side. */
    boolean isEndless(int unknown, int side) {
        return !hasPrior[unknown]
                && (Double.isInfinite(end(unknown, side))
                        || (logUniform[unknown] && side < 0 && end(unknown, side) == 0));
    }

    boolean isShift(int unknown) {
        return transforms.of(unknown).isShift();
    }

    public Transforms transforms() {
        return transforms;
    }

    /** Returns why the model last failed; empty if it never has. */
    public String failure() {
        return failure;
    }

    @Override
    public double value(double[] position) {
        return evaluate(position, accurate.forValuesAlone());
    }

    /** Returns the problem's own cost at a position, which is infinite where there is no density. */
    double cost(double[] position) {
        try {
            return objective.evaluate(transforms.point(position), accurate.forValuesAlone());
        } catch (ModelFailureException failed) {
            return -noDensity(failed);
        }
    }

    /** A model may fail at a loose tolerance alone. The approximation must not, or no chain would get there. */
    @Override
    public double approximate(double[] position, double[] gradient) {
        double value = withGradient(position, gradient, rough);
        return value == Double.NEGATIVE_INFINITY && isRough() ? withGradient(position, gradient) : value;
    }

    @Override
    public boolean isRough() {
        return rough.looseTolerance() > 0;
    }

    @Override
    public void refine() {
        rough = loosened(rough.looseTolerance() / 10);
    }

    /** Returns the true value, and writes its gradient. */
    double withGradient(double[] position, double[] gradient) {
        return withGradient(position, gradient, accurate);
    }

    private double withGradient(double[] position, double[] gradient, EvaluationOptions options) {
        double value = evaluate(position, options);
        if (value == Double.NEGATIVE_INFINITY) {
            return value;
        }
        try {
            objective.multiplyTransposed(objective.residuals(), gradient);
        } catch (ModelFailureException failed) {
            return noDensity(failed);
        }
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = ownGradient[j] - gradient[j] * slopes[j];
        }
        return value;
    }

    private double evaluate(double[] position, EvaluationOptions options) {
        options.watcher().run();
        double own = 0;
        for (int j = 0; j < point.length; j++) {
            Transform.Image image = transforms.of(j).at(position[j]);
            point[j] = image.value();
            slopes[j] = image.slope();
            double weight = logUniform[j] ? image.slope() / image.value() : image.slope();
            own += Math.log(weight);
            ownGradient[j] = logUniform[j] ? image.bend() - weight : image.bend();
            if (!Double.isFinite(own + point[j])) {
                return Double.NEGATIVE_INFINITY;
            }
        }
        try {
            return own - objective.evaluate(point, options);
        } catch (ModelFailureException failed) {
            return noDensity(failed);
        }
    }

    private double noDensity(ModelFailureException failed) {
        failure = String.valueOf(failed.getMessage());
        return Double.NEGATIVE_INFINITY;
    }

    /**
     * Returns the cost's information matrix over these coordinates, at the position last evaluated. It is built from
     * products, so that no Jacobian of long data is stored. It is 0 if the model has no such derivatives there.
     */
    double[][] information() {
        double[][] information = new double[size()][size()];
        double[] image = new double[objective.rows()];
        objective.useInformation();
        try {
            for (int j = 0; j < size(); j++) {
                accurate.watcher().run();
                double[] direction = new double[size()];
                direction[j] = slopes[j];
                objective.multiply(direction, image);
                double[] row = information[j];
                objective.multiplyTransposed(image, row);
                Arrays.setAll(row, k -> row[k] * slopes[k]);
            }
        } catch (ModelFailureException noDerivatives) {
            return new double[size()][size()];
        }
        return information;
    }
}
