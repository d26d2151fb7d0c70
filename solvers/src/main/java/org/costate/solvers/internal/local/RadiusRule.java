package org.costate.solvers.internal.local;

import java.util.function.DoubleUnaryOperator;
import org.costate.solvers.internal.linear.LocalModel;

/** Limits the length of steps, which unlike a damping lets the last steps be pure Gauss-Newton ones. */
public final class RadiusRule implements StepRule {

    /** In lengths of ρ. A step that removes all of ρ has about length 1, so a well-scaled first one is not cut. */
    private static final double FIRST_RADIUS = 2;

    private final LocalModel model;
    private final DoubleUnaryOperator firstRadius;
    private double radius;

    /** Grows the radius gently for a while after it was found too long, or every other step would fail. */
    private double growth;

    public RadiusRule(LocalModel model) {
        this(model, residualNorm -> FIRST_RADIUS * residualNorm);
    }

    /** Creates the rule with the first radius as a function of the length of ρ. */
    public RadiusRule(LocalModel model, DoubleUnaryOperator firstRadius) {
        this.model = model;
        this.firstRadius = firstRadius;
    }

    double radius() {
        return radius;
    }

    @Override
    public void reset(double residualNorm) {
        radius = firstRadius.applyAsDouble(residualNorm);
        growth = 4;
    }

    @Override
    public double propose(double[] step) {
        return model.step(radius, step);
    }

    @Override
    public void judge(double ratio, double length) {
        if (ratio < 0.25) {
            radius = Math.min(radius, length) * (ratio < -3 ? 0.25 : 0.5);
            growth = 1.2;
        } else if (ratio > 0.75) {
            radius = Math.max(radius, Math.min(growth, Math.abs(ratio - 1) < 0.05 ? 4 : 2) * length);
            growth = Math.min(4, 1.2 * growth);
        }
    }
}
