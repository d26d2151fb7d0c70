package org.costate.solvers.internal.local;

import java.util.ArrayList;
import java.util.List;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.linear.DenseModel;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * JᵀJ leaves out the curvature that comes with large residuals, a robust loss or a likelihood, and Gauss-Newton then
 * crawls to the optimum. This rule reads the missing part from the changes of the gradient, and adds it by BFGS once
 * little of ρ can be removed. A step that disappoints hands back to the plain {@link RadiusRule} for a while.
 */
public final class SecantRule implements StepRule {

    /** Older steps were taken too far away to tell of the curvature here. {@code ShortcutsTest} holds the gain. */
    private static final int MEMORY = 5;

    /** Residuals count as large once the linearized problem can remove no more than this share of their length. */
    private static final double LARGE_RESIDUALS = 0.3;

    /** Along a step with less missing curvature than this, Gauss-Newton is fast enough. */
    private static final double WORTH_ADDING = 0.02;

    /** Where the cost curves less than this share of what JᵀJ says, or downwards, it is taken to curve this much. */
    private static final double LEAST_CURVATURE = 0.01;

    private final ScaledObjective objective;
    private final DenseModel model;
    private final RadiusRule plain;

    /** Each holds a step and the missing part of the Hessian times it. */
    private final List<SecantPairs.Secant> missing = new ArrayList<>();

    private final double[] position;
    private final double[] gradient;
    private final double[][] triangle;
    private final boolean[] held;
    private boolean large;
    private boolean proposed;
    private double flatness = 1;

    /** Gradients at two tolerances differ by their errors too, which would pass for curvature. */
    private double accuracy;

    private int failures;
    private int pause;

    public SecantRule(ScaledObjective objective, DenseModel model, RadiusRule plain) {
        this.objective = objective;
        this.model = model;
        this.plain = plain;
        position = new double[objective.size()];
        gradient = new double[objective.size()];
        triangle = new double[objective.size()][model.triangle()[0].length];
        held = new boolean[objective.size()];
    }

    @Override
    public void reset(double residualNorm) {
        plain.reset(residualNorm);
        missing.clear();
        large = false;
        flatness = 1;
        failures = 0;
        pause = 0;
    }

    @Override
    public void arrive(double[] at) {
        boolean wasLarge = large;
        large = model.offset() <= LARGE_RESIDUALS * objective.misfit();
        pause--;
        double lastAccuracy = accuracy;
        accuracy = objective.unscaled().accuracy();
        if (!large || !wasLarge) {
            missing.clear();
        } else if (accuracy == lastAccuracy) {
            learn(at);
        }
        if (large) {
            Vectors.copy(at, position);
            Vectors.copy(model.gradient(), gradient);
            for (int j = 0; j < triangle.length; j++) {
                Vectors.copy(model.triangle()[j], triangle[j]);
            }
        }
    }

    private void learn(double[] at) {
        double[] step = at.clone();
        Vectors.addScaled(step, -1, position);
        double[] change = model.gradient().clone();
        Vectors.addScaled(change, -1, gradient);
        Vectors.addScaled(change, -0.5, normalProduct(triangle, step));
        Vectors.addScaled(change, -0.5, normalProduct(model.triangle(), step));
        if (missing.size() == Math.min(MEMORY, at.length)) {
            missing.remove(0);
        }
        missing.add(new SecantPairs.Secant(step, change));
    }

    /** Returns RᵀR times a vector. */
    private static double[] normalProduct(double[][] columns, double[] vector) {
        double[] image = new double[columns[0].length];
        for (int j = 0; j < vector.length; j++) {
            Vectors.addScaled(image, vector[j], columns[j]);
        }
        double[] product = new double[vector.length];
        for (int j = 0; j < vector.length; j++) {
            product[j] = Vectors.dot(columns[j], image);
        }
        return product;
    }

    @Override
    public double propose(double[] step) {
        double fall = pause <= 0 && isClosingIn() ? secantStep(step) : 0;
        proposed = fall > 0;
        return proposed ? fall : plain.propose(step);
    }

    /** On a plateau little of ρ can be removed either, but the curvature of one step says nothing of a far longer one. */
    private boolean isClosingIn() {
        return !missing.isEmpty()
                && model.length(model.newtonStep())
                        <= 1.5 * model.length(missing.get(missing.size() - 1).step());
    }

    private double secantStep(double[] step) {
        List<SecantPairs.Secant> pairs = completePairs();
        if (pairs.isEmpty() || !model.prepareNormalSolves(held)) {
            return 0;
        }
        SecantPairs.step(pairs, model::solveNormal, gradient, held, step);
        for (int j = 0; j < step.length; j++) {
            if (step[j] != 0 && objective.coordinates().isBlocked(j, position[j], step[j])) {
                return 0;
            }
        }
        double slope = Vectors.dot(gradient, step);
        double share = Math.min(
                Math.min(1, plain.radius() / model.length(step)),
                objective.coordinates().firstBound(position, step));
        Vectors.scale(step, share);
        return -slope * share * (1 - share / 2);
    }

    /** Returns the steps with the whole Hessian times each, or none if JᵀJ is good enough. */
    private List<SecantPairs.Secant> completePairs() {
        List<SecantPairs.Secant> pairs = new ArrayList<>();
        double largest = 0;
        flatness = 1;
        for (SecantPairs.Secant pair : missing) {
            double[] change = normalProduct(triangle, pair.step());
            double relative = Vectors.dot(pair.step(), pair.change()) / Vectors.dot(pair.step(), change);
            if (Double.isFinite(relative)) {
                Vectors.addScaled(
                        change, relative < LEAST_CURVATURE - 1 ? (LEAST_CURVATURE - 1) / relative : 1, pair.change());
                pairs.add(new SecantPairs.Secant(pair.step(), change));
                largest = Math.max(largest, Math.abs(relative));
                flatness = Math.min(flatness, 1 + relative);
            }
        }
        return largest >= WORTH_ADDING ? pairs : List.of();
    }

    @Override
    public void judge(double ratio, double length) {
        if (proposed && ratio < 0.25) {
            pause = 1 << Math.min(failures++, 6);
        } else {
            failures = proposed ? Math.max(0, failures - 1) : failures;
            plain.judge(ratio, length);
        }
    }

    @Override
    public boolean isPlain() {
        return !proposed;
    }

    @Override
    public double flatness() {
        return flatness;
    }
}
