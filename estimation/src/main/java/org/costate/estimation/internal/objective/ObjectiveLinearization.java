package org.costate.estimation.internal.objective;

import org.costate.core.InputException;
import org.costate.core.Linearization;

/** A workspace that stays at one point. Sweeps share its buffers, so they take turns. */
final class ObjectiveLinearization implements Linearization {
    private final Objective objective;
    private final double cost;

    ObjectiveLinearization(Objective objective, double[] point) {
        this.objective = objective;
        this.cost = objective.evaluate(point);
    }

    @Override
    public double cost() {
        return cost;
    }

    @Override
    public double[] gradient() {
        return multiplyTransposed(objective.residuals());
    }

    @Override
    public double[] residuals() {
        return objective.residuals().clone();
    }

    @Override
    public synchronized double[] multiply(double[] direction) {
        requireLength(direction, objective.size(), "unknowns");
        double[] result = new double[objective.rows()];
        objective.multiply(direction, result);
        return result;
    }

    @Override
    public synchronized double[] multiplyTransposed(double[] weights) {
        requireLength(weights, objective.rows(), "residuals");
        double[] result = new double[objective.size()];
        objective.multiplyTransposed(weights, result);
        return result;
    }

    @Override
    public synchronized double[][] jacobianColumns() {
        double[][] columns = new double[objective.size()][objective.rows()];
        objective.jacobian(columns);
        return columns;
    }

    private static void requireLength(double[] vector, int length, String what) {
        if (vector.length != length) {
            throw new InputException(
                    "the vector has " + vector.length + " values; give one for each of the " + length + " " + what);
        }
    }
}
