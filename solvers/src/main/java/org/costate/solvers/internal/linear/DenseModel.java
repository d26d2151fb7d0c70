package org.costate.solvers.internal.linear;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.tape.internal.graph.Lazy;

/** The linearized problem through the QR factors of the whole Jacobian: the model of Levenberg and Marquardt. */
public final class DenseModel implements LocalModel {
    /** A correction longer than this share of the step is no second-order term any more. */
    private static final double LONGEST_BEND = 0.5;
    /** About the rounding of JᵀJ, which could make a singular one indefinite. */
    private static final double LEAST_MENDING = 1e-14;

    private final ScaledObjective objective;
    private final Scaling scaling;
    private final JacobianFactor factor;
    private final BoundedSteps plain;
    private final Supplier<JacobianFactor> curvedFactor;
    private final Supplier<BoundedSteps> curved;
    private final double[] scale;
    private final double[] at;
    private final double[] gradient;
    private final double[] residuals;
    private final double[] projected;
    private final double[] deviations;
    private final double[] image;
    private final double[] atEnd;
    /** What gave the last step. */
    private BoundedSteps last;

    private double misfit;

    public DenseModel(ScaledObjective objective) {
        this(objective, Scaling.BY_EFFECT);
    }

    public DenseModel(ScaledObjective objective, Scaling scaling) {
        this.objective = objective;
        this.scaling = scaling;
        int size = objective.size();
        factor = new JacobianFactor(objective.rows(), size);
        scale = new double[size];
        plain = new BoundedSteps(factor, scale);
        curvedFactor = new Lazy<>(() -> new JacobianFactor(size, size));
        curved = new Lazy<>(() -> new BoundedSteps(curvedFactor.get(), scale));
        last = plain;
        at = new double[size];
        gradient = new double[size];
        residuals = new double[objective.rows()];
        projected = new double[objective.rows()];
        deviations = new double[objective.problem().allPoints()];
        image = new double[factor.height()];
        atEnd = new double[factor.height()];
    }

    @Override
    public void linearize(double[] position) {
        objective.visit(position);
        Vectors.copy(position, at);
        Vectors.copy(objective.residuals(), residuals);
        Vectors.copy(objective.residuals(), projected);
        Vectors.copy(objective.unscaled().model().deviations(), deviations);
        misfit = objective.misfit();
        factor.factor(objective);
        factor.project(projected, plain.target());
        factor.multiplyTransposed(plain.target(), gradient);
        for (int j = 0; j < scale.length; j++) {
            scale[j] = scaling.next(scale[j], factor.norms()[j], misfit, objective, j, position[j]);
        }
        plain.prepare(objective, position, gradient, misfit, scaling != Scaling.BY_START);
    }

    /** Writes the step for a given λ, and returns the fall of the cost that it predicts. */
    public double dampedStep(double damping, double[] step) {
        last = plain;
        return plain.damped(damping, step);
    }

    @Override
    public double step(double radius, double[] step) {
        last = plain;
        return plain.within(radius, step);
    }

    /** Returns JᵀJ. */
    public double[][] normalMatrix() {
        double[][] normal = new double[scale.length][scale.length];
        for (int j = 0; j < scale.length; j++) {
            factor.multiplyTransposed(factor.triangle()[j], normal[j]);
        }
        return normal;
    }

    /**
     * Readies {@link #curvedStep} for the Hessian JᵀJ + S, given both parts. Where that curves downwards, about the least damping
     * that mends it is added. Returns false if that would be more than JᵀJ's own size.
     */
    public boolean curve(double[][] normal, double[][] missing) {
        double[][] hessian = new double[scale.length][scale.length];
        boolean[] blocked = new boolean[scale.length];
        for (int j = 0; j < scale.length; j++) {
            blocked[j] = objective.coordinates().isBlocked(j, at[j], -gradient[j]);
            for (int i = 0; i <= j; i++) {
                hessian[j][i] = blocked[i] || blocked[j] ? 0 : normal[j][i] + missing[j][i];
            }
        }
        for (double damping = LEAST_MENDING; damping < 1; damping *= 4) {
            for (int j = 0; j < scale.length; j++) {
                // An unknown that a bound holds takes no part, however the cost curves along it.
                hessian[j][j] = normal[j][j]
                        + (blocked[j] ? scale[j] * scale[j] : missing[j][j] + damping * scale[j] * scale[j]);
            }
            if (curvedFactor.get().factorSquare(hessian, gradient, curved.get().target())) {
                curved.get().prepare(objective, at, gradient, misfit, scaling != Scaling.BY_START);
                return true;
            }
        }
        return false;
    }

    /** Does what {@link #step} does, for the Hessian last given to {@link #curve}. */
    public double curvedStep(double radius, double[] step) {
        last = curved.get();
        return last.within(radius, step);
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
        double[] drawn = new double[scale.length];
        factor.multiplyTransposed(noise, drawn);
        return drawn;
    }

    @Override
    public void solveNormal(double[] vector, double[] result) {
        plain.solveNormal(vector, result);
    }

    /** Returns the singular values of the scaled Jacobian, in descending order. */
    public double[] singularValues() {
        return factor.spectrum(IntStream.range(0, scale.length).toArray(), scale)
                .values();
    }

    /** This is geodesic acceleration, with the second derivative taken from the trial point at no further cost. */
    @Override
    public double bend(double[] step, double[] bent) {
        Vectors.copy(residuals, projected);
        if (!objective.unscaled().reweigh(deviations, projected)) {
            return 0;
        }
        factor.project(projected, atEnd);
        factor.multiply(step, image);
        for (int i = 0; i < image.length; i++) {
            image[i] = atEnd[i] - plain.target()[i] - image[i];
        }
        double[] added = new double[step.length];
        factor.multiplyTransposed(image, added);
        last.correct(step, added, bent);
        factor.multiply(bent, image);
        double gain = -Vectors.dot(atEnd, image) - Vectors.dot(image, image) / 2;
        boolean trusted = length(bent) <= LONGEST_BEND * length(step);
        Vectors.addScaled(bent, 1, step);
        return trusted ? gain : 0;
    }

    @Override
    public double length(double[] step) {
        return plain.length(step);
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
        return plain.newtonStep();
    }

    @Override
    public double offset() {
        return Math.sqrt(2 * Math.abs(plain.newtonFall()));
    }

    @Override
    public boolean isDependent(int unknown) {
        return plain.isDependent(unknown);
    }
}
