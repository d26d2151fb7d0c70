package org.costate.solvers.internal.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/** The linearized problem through the QR factors of the whole Jacobian: the model of Levenberg and Marquardt. */
public final class DenseModel implements LocalModel {

    /** Less damping than this would let rounding steer along the null space of a singular Jacobian. */
    private static final double LEAST_SINGULAR_DAMPING = 1e-14;

    /** A guard: the search for λ needs only 10% in the length, which takes a few trials. */
    private static final int MOST_DAMPINGS_TRIED = 30;

    /** A correction longer than this share of the step is no second-order term any more. */
    private static final double LONGEST_BEND = 0.5;

    private final ScaledObjective objective;
    private final boolean scaledByStart;
    private final JacobianFactor factor;
    private final DampedSystem system;
    private final ActiveSet activeSet;
    private final double[] scale;
    private final double[] at;
    private final double[] gradient;
    private final double[] newtonStep;
    private final boolean[] dependent;
    private final double[] residuals;
    private final double[] target;
    private final double[] image;
    private final double[] atEnd;
    private double newtonFall;
    private double newtonShrinkage;
    private boolean singular;
    private double damping;

    public DenseModel(ScaledObjective objective) {
        this(objective, false);
    }

    /** Creates a model that measures steps against the starts, if asked to, and else by their effect on ρ. */
    public DenseModel(ScaledObjective objective, boolean scaledByStart) {
        this.objective = objective;
        this.scaledByStart = scaledByStart;
        int size = objective.size();
        factor = new JacobianFactor(objective.rows(), size);
        scale = new double[size];
        system = new DampedSystem(factor, scale);
        activeSet = new ActiveSet(factor, system, scale);
        at = new double[size];
        gradient = new double[size];
        newtonStep = new double[size];
        dependent = new boolean[size];
        residuals = new double[objective.rows()];
        target = new double[factor.height()];
        image = new double[factor.height()];
        atEnd = new double[factor.height()];
    }

    @Override
    public void linearize(double[] position) {
        objective.visit(position);
        Vectors.copy(position, at);
        Vectors.copy(objective.residuals(), residuals);
        double residualNorm = objective.misfit();
        factor.factor(objective);
        factor.project(residuals, target);
        Coordinates space = objective.coordinates();
        for (int j = 0; j < scale.length; j++) {
            gradient[j] = Vectors.dot(factor.triangle()[j], target);
            scale[j] = scaledByStart
                    ? Scaling.byStart(space, j)
                    : Scaling.next(scale[j], factor.norms()[j], residualNorm, space, j, position[j]);
        }
        activeSet.prepare(objective, position, gradient, residualNorm);
        newtonFall = dampedStep(0, newtonStep);
        newtonShrinkage = system.shrinkage(newtonStep);
        singular = system.isDeficient();
        system.markDependent(dependent);
    }

    /** Writes the step for a given λ, and returns the fall of the cost that it predicts. */
    public double dampedStep(double newDamping, double[] step) {
        damping = newDamping;
        activeSet.solve(damping, target, step);
        return fall(target, step);
    }

    private double fall(double[] projected, double[] step) {
        factor.multiply(step, image);
        return -Vectors.dot(projected, image) - Vectors.dot(image, image) / 2;
    }

    /** Finds λ by Newton's method on 1/length, which is nearly linear in it, within a bracket. */
    @Override
    public double step(double radius, double[] step) {
        double length = length(newtonStep);
        if (length <= 1.1 * radius) {
            return damping == 0 ? copyNewtonStep(step) : dampedStep(0, step);
        }
        double low = singular && !scaledByStart ? LEAST_SINGULAR_DAMPING : 0;
        double high = Math.max(low, scaledGradient() / radius);
        double next = (length - radius) / radius * length * length / newtonShrinkage;
        for (int trial = 0; trial < MOST_DAMPINGS_TRIED && high > 1.01 * low; trial++) {
            double fall = dampedStep(next > low && next < high ? next : between(low, high), step);
            length = length(step);
            if (Math.abs(length - radius) <= 0.1 * radius) {
                return fall;
            }
            low = length > radius ? damping : low;
            high = length > radius ? high : damping;
            next = damping + (length - radius) / radius * length * length / system.shrinkage(step);
        }
        return dampedStep(high, step);
    }

    private static double between(double low, double high) {
        return low > 0 ? Math.sqrt(low) * Math.sqrt(high) : 1e-3 * high;
    }

    private double copyNewtonStep(double[] step) {
        Vectors.copy(newtonStep, step);
        return newtonFall;
    }

    private double scaledGradient() {
        double sum = 0;
        for (int j = 0; j < scale.length; j++) {
            sum += (gradient[j] / scale[j]) * (gradient[j] / scale[j]);
        }
        return Math.sqrt(sum);
    }

    /** Returns R, as one array for each column. */
    public double[][] triangle() {
        return factor.triangle();
    }

    /**
     * Readies {@link #solveNormal}, and writes which unknowns it holds. Returns false if the Gauss-Newton step is singular or
     * runs into a bound, and so is more than a solution of the normal equations.
     */
    public boolean prepareNormalSolves(boolean[] held) {
        removeDamping();
        boolean plain = !singular;
        for (int j = 0; j < held.length; j++) {
            held[j] = activeSet.isHeld(j);
            plain &= !held[j] || newtonStep[j] == 0;
        }
        return plain;
    }

    private void removeDamping() {
        if (damping != 0) {
            dampedStep(0, new double[scale.length]);
        }
    }

    @Override
    public double[] position() {
        return at;
    }

    @Override
    public double[] randomGradient(SplittableRandom random) {
        double[] noise = DoubleStream.generate(random::nextGaussian)
                .limit(factor.height())
                .toArray();
        return Arrays.stream(factor.triangle())
                .mapToDouble(column -> Vectors.dot(column, noise))
                .toArray();
    }

    @Override
    public void solveNormal(double[] vector, double[] result) {
        removeDamping();
        Arrays.fill(result, 0);
        system.solveNormal(vector, result);
    }

    /** Returns the singular values of the scaled Jacobian, in descending order. */
    public double[] singularValues() {
        return factor.spectrum(IntStream.range(0, scale.length).toArray(), scale)
                .values();
    }

    /** This is geodesic acceleration, with the second derivative taken from the trial point at no further cost. */
    @Override
    public double bend(double[] step, double[] bent) {
        if (!objective.problem().isLeastSquares()) {
            return 0;
        }
        Vectors.copy(objective.residuals(), residuals);
        factor.project(residuals, atEnd);
        factor.multiply(step, image);
        for (int i = 0; i < image.length; i++) {
            image[i] = atEnd[i] - target[i] - image[i];
        }
        Arrays.fill(bent, 0);
        system.solve(image, bent);
        for (int j = 0; j < bent.length; j++) {
            bent[j] = activeSet.clamp(j, step[j] + bent[j]) - step[j];
        }
        double gain = length(bent) <= LONGEST_BEND * length(step) ? fall(atEnd, bent) : 0;
        Vectors.addScaled(bent, 1, step);
        return gain;
    }

    @Override
    public double length(double[] step) {
        double sum = 0;
        for (int j = 0; j < scale.length; j++) {
            sum += (scale[j] * step[j]) * (scale[j] * step[j]);
        }
        return Math.sqrt(sum);
    }

    @Override
    public double[] gradient() {
        return gradient;
    }

    @Override
    public double[] columnNorms() {
        return factor.norms();
    }

    @Override
    public double[] newtonStep() {
        return newtonStep;
    }

    @Override
    public double offset() {
        return Math.sqrt(2 * Math.abs(newtonFall));
    }

    @Override
    public boolean isDependent(int unknown) {
        return dependent[unknown];
    }
}
