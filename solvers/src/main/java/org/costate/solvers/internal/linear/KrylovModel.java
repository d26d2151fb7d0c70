package org.costate.solvers.internal.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/** The linearized problem through products with J and Jᵀ alone: the model of quasi-linearization. */
public final class KrylovModel implements LocalModel {
    /** Far from the optimum an exact answer to the linearized problem is wasted; a test of optimality needs one. */
    private static final double ROUGH = 1e-3;

    private static final double EXACT = 1e-9;

    /** An estimate of a trace from a few probes is rough, so its solves may be too. */
    private static final double TRACE = 1e-4;

    /** Within so many standard errors of the optimum the answer is computed exactly. */
    private static final double NEAR = 0.1;

    /** With so few unknowns the exact answer costs little more. */
    private static final int FEW = 30;

    /** Each round costs a solve, and the step descends after any number of them. */
    private static final int MOST_PROJECTIONS = 8;

    /** Enough to choose a penalty's weight, which {@code UnknownFunctionTest} checks against the truth. */
    private static final int TRACE_PROBES = 4;

    private final ScaledObjective objective;
    private final boolean rough;
    private final Preconditioner metric;
    private final ConjugateGradients solver;
    private final double[] position;
    private final double[] gradient;
    private final double[] newtonStep;
    private final double[] candidate;
    private final double[] increment;
    private final boolean[] blocked;
    private final double[] residual;
    private double newtonFall;
    private double offset = Double.POSITIVE_INFINITY;

    public KrylovModel(ScaledObjective objective) {
        this(objective, false);
    }

    /** Creates a model that, if rough, never solves exactly, and so cannot serve a test of optimality. */
    public KrylovModel(ScaledObjective objective, boolean rough) {
        this.rough = rough;
        this.objective = objective;
        metric = new Preconditioner(objective);
        solver = new ConjugateGradients(objective, metric);
        position = new double[objective.size()];
        gradient = new double[objective.size()];
        newtonStep = new double[objective.size()];
        candidate = new double[objective.size()];
        increment = new double[objective.size()];
        blocked = new boolean[objective.size()];
        residual = new double[objective.rows()];
    }

    @Override
    public void linearize(double[] at) {
        prepare(at);
        double spread = Math.sqrt(Vectors.dot(objective.residuals(), objective.residuals()) / residual.length);
        // A step from near the optimum ends near it, so a rough answer first would be wasted.
        boolean exact = at.length <= FEW || (!rough && offset <= NEAR * spread);
        solveNewton(exact ? EXACT : ROUGH);
        if (!exact && !rough && offset <= NEAR * spread) {
            solveNewton(EXACT);
        }
    }

    private void prepare(double[] at) {
        Vectors.copy(at, position);
        objective.visit(position);
        metric.update(position);
        objective.multiplyTransposed(objective.residuals(), gradient);
        for (int j = 0; j < blocked.length; j++) {
            blocked[j] = objective.coordinates().isBlocked(j, position[j], -gradient[j]);
        }
        metric.restrict(blocked);
    }

    private void solveNewton(double reduction) {
        Vectors.copy(objective.residuals(), residual);
        boolean solved = solver.solve(residual, Double.POSITIVE_INFINITY, reduction, newtonStep);
        Vectors.addScaled(residual, -1, objective.residuals());
        // The fall is half the square of Jδ at the minimum, and this form of it does not cancel.
        newtonFall = Vectors.dot(residual, residual) / 2;
        offset = solved ? Math.sqrt(2 * newtonFall) : Double.POSITIVE_INFINITY;
    }

    /** Unknowns that a step would take past a bound are put on it and held, and the others are solved for again. */
    @Override
    public double step(double radius, double[] step) {
        Vectors.copy(newtonStep, candidate);
        boolean[] held = blocked.clone();
        if (length(newtonStep) <= 1.1 * radius && !project(held)) {
            Vectors.copy(newtonStep, step);
            return newtonFall;
        }
        objective.visit(position);
        held = blocked.clone();
        Arrays.fill(candidate, 0);
        Arrays.fill(step, 0);
        Vectors.copy(objective.residuals(), residual);
        double best = 0;
        for (int round = 0; round < MOST_PROJECTIONS; round++) {
            metric.restrict(held.clone());
            solver.solve(residual, round == 0 ? radius : radius / 2, position.length <= FEW ? EXACT : ROUGH, increment);
            if (round == 0) {
                best = keepIfBetter(best, cutAtFirstBound(), step);
            }
            Vectors.addScaled(candidate, 1, increment);
            boolean projected = project(held);
            best = keepIfBetter(best, candidate, step);
            if (!projected) {
                break;
            }
        }
        return best;
    }

    /** A projected step need not descend, but one cut short always does. */
    private double[] cutAtFirstBound() {
        double[] cut = increment.clone();
        Vectors.scale(cut, Math.min(1, objective.coordinates().firstBound(position, increment)));
        for (int j = 0; j < cut.length; j++) {
            cut[j] = within(j, cut[j]);
        }
        return cut;
    }

    private double within(int j, double step) {
        Coordinates space = objective.coordinates();
        return Vectors.clamp(step, space.lower(j) - position[j], space.upper(j) - position[j]);
    }

    private boolean project(boolean[] held) {
        boolean projected = false;
        for (int j = 0; j < candidate.length; j++) {
            double inside = within(j, candidate[j]);
            if (inside != candidate[j]) {
                candidate[j] = inside;
                held[j] = true;
                projected = true;
            }
        }
        return projected;
    }

    /** Leaves the linearized residual of the trial, and returns the larger fall. */
    private double keepIfBetter(double best, double[] trial, double[] step) {
        objective.multiply(trial, residual);
        double fall = -Vectors.dot(gradient, trial) - Vectors.dot(residual, residual) / 2;
        Vectors.addScaled(residual, 1, objective.residuals());
        if (fall > best) {
            Vectors.copy(trial, step);
        }
        return Math.max(fall, best);
    }

    /** Estimates how many unknowns the data pays for, the trace of the influence matrix, by Hutchinson's method. */
    public double effectiveUnknowns(double[] at) {
        prepare(at);
        SplittableRandom random = new SplittableRandom(2);
        double[] probe = new double[residual.length];
        double sum = 0;
        for (int sample = 0; sample < TRACE_PROBES; sample++) {
            Preconditioner.randomSigns(random, probe, objective.unscaled().dataRows());
            Vectors.copy(probe, residual);
            solver.solve(residual, Double.POSITIVE_INFINITY, TRACE, increment);
            sum += Vectors.dot(probe, probe) - Vectors.dot(probe, residual);
        }
        return sum / TRACE_PROBES;
    }

    @Override
    public double length(double[] step) {
        return Math.sqrt(metric.inner(step, step));
    }

    @Override
    public double[] position() {
        return position;
    }

    @Override
    public double[] randomGradient(SplittableRandom random) {
        return Arrays.stream(columnNorms())
                .map(norm -> norm * random.nextGaussian())
                .toArray();
    }

    @Override
    public void solveNormal(double[] vector, double[] result) {
        metric.restrict(blocked);
        metric.solve(vector, result);
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    @Override
    public double[] columnNorms() {
        return metric.columnNorms();
    }

    @Override
    public double[] newtonStep() {
        return newtonStep;
    }

    @Override
    public double offset() {
        return offset;
    }

    @Override
    public boolean isDependent(int unknown) {
        return false;
    }
}
