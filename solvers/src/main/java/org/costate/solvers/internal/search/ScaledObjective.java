package org.costate.solvers.internal.search;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.costate.core.ModelFailureException;
import org.costate.core.StepCounts;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.InnerProblem;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Status;

/**
 * One thread's view of the cost over {@link Coordinates}. It counts the work, shows every point to the run, and lets
 * the run stop the method. Derivatives are those at the position last evaluated.
 */
public final class ScaledObjective {
    /** Looser than this, what each run saves is lost again in more steps of a descent. */
    private static final double LOOSE_TOLERANCE = 1e-5;

    /**
     * A trial point may take this many times the steps of the one that the search stands on, and any may take the least. A
     * dearer one is rejected, so a descent can still come to it by shorter steps.
     */
    private static final int MOST_STEP_GROWTH = 20;

    private static final long LEAST_STEP_LIMIT = 20_000;

    private final Formulation problem;
    private final Objective objective;
    private final InnerProblem inner;
    private final Coordinates coordinates;
    private final SolverRun run;
    private final Trail trail = new Trail();
    private final double[] current;
    private final double[] point;
    private final double[] slopes;
    private final double[] scaled;
    private EvaluationOptions options;
    private long trialSteps = Long.MAX_VALUE;
    private DoubleSupplier mostSweeps = () -> Double.POSITIVE_INFINITY;
    private int sweepsOfStep;
    private boolean valid;

    public ScaledObjective(Formulation problem, SolverRun run) {
        this(problem, new Objective(problem), run);
    }

    public ScaledObjective(Formulation problem, Objective objective, SolverRun run) {
        this.problem = problem;
        this.run = run;
        this.objective = objective;
        inner = new InnerProblem(problem, objective);
        options = EvaluationOptions.DEFAULTS.withWatcher(run::check);
        coordinates = new Coordinates(problem.unknowns());
        current = new double[size()];
        point = new double[size()];
        slopes = new double[size()];
        scaled = new double[size()];
    }

    /** Returns one that has the run's threads to itself, and spreads experiments over them. */
    public static ScaledObjective onAllThreads(Formulation problem, SolverRun run) {
        ScaledObjective view = new ScaledObjective(problem, run);
        view.options = view.options.withTasks(run::forEach);
        return view;
    }

    /** Lets the model save time at a loose tolerance, and tells whether it will. */
    public boolean relax() {
        EvaluationOptions loose = options.withLooseTolerance(LOOSE_TOLERANCE);
        if (objective.model().accuracy(loose) <= objective.model().accuracy(options)) {
            return false;
        }
        options = loose;
        run.noteRoughCosts();
        valid = false;
        return true;
    }

    /** Sets a loose tolerance, and makes any run fail that takes more than so many steps. */
    public void relax(double tolerance, long mostSteps) {
        options = options.withLooseTolerance(tolerance).withMostSteps(mostSteps);
        valid = false;
    }

    /** Returns the model to its full accuracy. */
    public void tighten() {
        options = options.withLooseTolerance(0).withMostSteps(Long.MAX_VALUE);
        trialSteps = Long.MAX_VALUE;
        valid = false;
    }

    public Formulation problem() {
        return problem;
    }

    /** Returns the objective in natural units. */
    public Objective unscaled() {
        return objective;
    }

    public Coordinates coordinates() {
        return coordinates;
    }

    public SolverRun run() {
        return run;
    }

    public int size() {
        return objective.size();
    }

    public int rows() {
        return objective.rows();
    }

    public double evaluate(double[] position) {
        return evaluate(position, options);
    }

    private double evaluate(double[] position, EvaluationOptions under) {
        run.countEvaluation();
        valid = false;
        for (int j = 0; j < point.length; j++) {
            current[j] = position[j];
            point[j] = coordinates.value(j, position[j]);
            slopes[j] = coordinates.isLogarithmic(j) ? point[j] : 1;
            if (!Double.isFinite(point[j]) || slopes[j] == 0) {
                throw new ModelFailureException(coordinates.unknown(j).name() + " is out of the range of numbers");
            }
        }
        double cost = objective.evaluate(point, under);
        valid = true;
        run.offer(cost, point);
        return cost;
    }

    /** Returns the cost, or infinity where the model fails or takes far more steps than at the last point of a descent. */
    public double tryEvaluate(double[] position) {
        try {
            return evaluate(position, options.withMostSteps(Math.min(trialSteps, options.mostSteps())));
        } catch (ModelFailureException rejected) {
            return Double.POSITIVE_INFINITY;
        }
    }

    /** Tells whether an unknown is a scale, an offset or a noise level, which {@link #settle} solves for. */
    public boolean isInner(int j) {
        return inner.contains(j);
    }

    /** Moves the inner unknowns of the position last evaluated, whose cost this is, to their optimum. Returns the new cost. */
    public double settle(double[] position, double cost) {
        double lower = valid ? inner.solve(point, cost) : cost;
        if (lower < cost) {
            for (int j = 0; j < point.length; j++) {
                if (isInner(j)) {
                    position[j] = coordinates.clamp(j, coordinates.position(j, point[j]));
                    current[j] = position[j];
                    slopes[j] = coordinates.isLogarithmic(j) ? point[j] : 1;
                }
            }
            run.offer(lower, point);
        }
        return lower;
    }

    /** Makes this the position last evaluated, unless it is. */
    public void visit(double[] position) {
        if (!valid || !Arrays.equals(position, current)) {
            evaluate(position);
        }
    }

    /** Notes where a descent starts, or starts again at another tolerance. */
    public void begin(double[] position, double cost) {

        standAt(position);
        run.begin(cost);
    }

    /** Notes the end of a descent's iteration. */
    public void arrive(double[] position, double cost) {
        standAt(position);
        run.iterated(cost);
    }

    private void standAt(double[] position) {
        trail.add(position);
        sweepsOfStep = 0;
        trialSteps = Math.max(LEAST_STEP_LIMIT, MOST_STEP_GROWTH * steps());
    }

    /** Returns the steps that the longest experiment tried in the last run. */
    public long steps() {
        long most = 0;
        for (StepCounts counts : objective.model().work()) {
            most = Math.max(most, counts.steps() + counts.rejections());
        }
        return most;
    }

    /** Returns where the last descent has been. */
    public Trail trail() {
        return trail;
    }

    /** Returns the size of the misfit in the unit of ρ, which for least squares is its length. */
    public double misfit() {
        return objective.misfit();
    }

    public double[] residuals() {
        return objective.residuals();
    }

    /** Returns the derivative of an unknown's natural value with respect to its position. */
    public double slope(int j) {
        return slopes[j];
    }

    public void jacobian(double[][] columns) {
        run.countJacobian();
        objective.jacobian(columns);
        for (int j = 0; j < slopes.length; j++) {
            if (slopes[j] != 1) {
                Vectors.scale(columns[j], slopes[j]);
            }
        }
    }

    public void multiply(double[] direction, double[] result) {
        countSweep();
        for (int j = 0; j < slopes.length; j++) {
            scaled[j] = slopes[j] * direction[j];
        }
        objective.multiply(scaled, result);
    }

    public void multiplyTransposed(double[] weights, double[] result) {
        countSweep();
        objective.multiplyTransposed(weights, result);
        for (int j = 0; j < slopes.length; j++) {
            result[j] *= slopes[j];
        }
    }

    /** Makes the sweeps of one step of a descent end in a {@link TooManySweepsException} beyond a number. */
    public void limitSweeps(DoubleSupplier most) {
        mostSweeps = most;
    }

    private void countSweep() {
        if (++sweepsOfStep > mostSweeps.getAsDouble()) {
            throw new TooManySweepsException();
        }
        run.countSweep();
    }

    /** Tells whether the model is a black box whose last derivatives showed more noise than a double's rounding. */
    public boolean isNoisyBox() {
        return !problem.source().hasAdjoint() && objective.accuracy() > 1e-12;
    }

    /** Returns the share of a column that must be its own for it not to count as a combination of the others. */
    public double rankTolerance() {
        double accuracy = objective.accuracy();
        double ofJacobian = problem.source().hasAdjoint() ? accuracy : Math.pow(accuracy, 2.0 / 3);
        // Standard errors ask for ten times this share, and so for three times the error of a noisy difference.
        return Math.max(
                Vectors.clamp(10 * ofJacobian, 1e-11, 1e-6),
                0.3 * objective.model().jacobianError());
    }

    public SearchResult outcome(Status status, String message, double[] position, double cost) {
        return new SearchResult(status, message, coordinates.point(position), cost);
    }
}
