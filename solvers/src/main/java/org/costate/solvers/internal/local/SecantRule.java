package org.costate.solvers.internal.local;

import java.util.Arrays;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * JᵀJ leaves out the curvature that comes with large residuals, a robust loss or a likelihood. Along directions that the data
 * barely determine, that is most of it, and Gauss-Newton zigzags. This rule learns the missing part from the changes of the
 * gradient, by symmetric updates of rank one. Like NL2SOL, it adds that to JᵀJ only while it foretells those changes.
 */
public final class SecantRule implements StepRule {
    /** Residuals count as large once the linearized problem, or the last step, could remove no more than this share of their length. */
    private static final double LARGE_RESIDUALS = 0.3;
    /** Along a step with less missing curvature than this, Gauss-Newton is fast enough. {@code ShortcutsTest} holds the gain. */
    private static final double WORTH_ADDING = 0.02;
    /** An update divides by the error of the curvature along the step, and is left out below this share of the curvature. */
    private static final double LEAST_SURPRISE = 1e-3;
    /** Older steps were taken too far away to tell how well JᵀJ does here. */
    private static final int MEMORY = 5;

    private static final int MOST_REJECTIONS = 4;

    private final ScaledObjective objective;
    private final DenseModel model;
    private final RadiusRule plain;
    private final double[] position;
    private final double[] gradient;
    /** Along each of the last steps, the missing curvature over that of JᵀJ. */
    private final double[] shares;

    /** JᵀJ at the last position; empty unless the residuals were large there. */
    private double[][] normal = {};

    private double[][] missing = {};
    private boolean curved;
    private boolean proposed;
    /** Gradients at two tolerances differ by their errors too, which would pass for curvature. */
    private double accuracy;

    /** The fall that was predicted for the last step. */
    private double promised;

    private int steps;
    private int rejections;

    public SecantRule(ScaledObjective objective, DenseModel model, RadiusRule plain) {
        this.objective = objective;
        this.model = model;
        this.plain = plain;
        position = new double[objective.size()];
        gradient = new double[objective.size()];
        shares = new double[Math.min(MEMORY, objective.size())];
    }

    @Override
    public void reset(double residualNorm) {
        plain.reset(residualNorm);
        promised = Double.POSITIVE_INFINITY;
        normal = new double[0][];
    }

    @Override
    public void arrive(double[] at) {
        double[][] before = normal;
        normal = Math.min(model.offset(), Math.sqrt(2 * promised)) <= LARGE_RESIDUALS * objective.misfit()
                ? model.normalMatrix()
                : new double[0][];
        double lastAccuracy = accuracy;
        accuracy = objective.unscaled().accuracy();
        if (normal.length == 0 || before.length == 0) {
            missing = new double[normal.length][normal.length];
            Arrays.fill(shares, 0);
            curved = false;
        } else if (accuracy == lastAccuracy) {
            curved = learn(at, before) && Arrays.stream(shares).anyMatch(share -> Math.abs(share) >= WORTH_ADDING);
        }
        curved = curved && model.curve(normal, missing);
        rejections = 0;
        Vectors.copy(at, position);
        Vectors.copy(model.gradient(), gradient);
    }

    /** Learns from the step to a position, and tells whether what was known before foretold it tolerably. */
    private boolean learn(double[] at, double[][] normalBefore) {
        double[] step = at.clone();
        Vectors.addScaled(step, -1, position);
        double[] explained = times(normal, step);
        Vectors.addScaled(explained, 1, times(normalBefore, step));
        Vectors.scale(explained, 0.5);
        double[] error = model.gradient().clone();
        Vectors.addScaled(error, -1, gradient);
        Vectors.addScaled(error, -1, explained);
        double known = Vectors.dot(step, explained);
        double seen = Vectors.dot(step, error);
        shares[steps++ % shares.length] = known > 0 ? seen / known : 0;
        Vectors.addScaled(error, -1, times(missing, step));
        double surprise = Vectors.dot(step, error);
        if (Math.abs(surprise) > LEAST_SURPRISE * (Math.abs(known) + Math.abs(seen - surprise))) {
            for (int j = 0; j < step.length; j++) {
                Vectors.addScaled(missing[j], error[j] / surprise, error);
            }
        }
        return Math.abs(surprise) < 2 * Math.abs(seen);
    }

    private static double[] times(double[][] matrix, double[] vector) {
        double[] product = new double[vector.length];
        for (int j = 0; j < vector.length; j++) {
            product[j] = Vectors.dot(matrix[j], vector);
        }
        return product;
    }

    @Override
    public double propose(double[] step) {
        proposed = curved;
        promised = curved ? model.curvedStep(plain.radius(), step) : plain.propose(step);
        return promised;
    }

    @Override
    public void judge(double ratio, double length) {
        if (proposed && ratio <= 0 && (length == 0 || ++rejections == MOST_REJECTIONS)) {
            curved = false;
        } else {
            plain.judge(ratio, length);
        }
    }

    @Override
    public boolean isPlain() {
        return !proposed;
    }

    @Override
    public double flatness() {
        return 1 + Math.min(0, Arrays.stream(shares).min().orElse(0));
    }
}
