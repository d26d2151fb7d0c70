package org.costate.solvers.internal.blackbox;

import org.costate.estimation.internal.objective.Vectors;

/**
 * The derivatives of a black box's outputs at a point. The arrays are never written.
 *
 * @param columns one for each free parameter
 * @param steps those of the last differences
 * @param curvatures for each, |f″/f′| as central differences last showed it; 0 before any
 * @param blur the relative error of those central differences that it leaves in doubt whether they are independent; else 0
 */
record OutputSlopes(
        Grade grade,
        double[] point,
        double[] outputs,
        double[][] columns,
        double[] steps,
        double[] curvatures,
        OutputNoise noise,
        double blur) {
    /** How they were found, from the cheapest to the best. */
    enum Grade {
        /** Corrected along the last step, at no run. */
        SECANT,
        /** At one run for each parameter. */
        FORWARD,
        /** At one more, on the other side. */
        CENTRAL
    }

    /**
     * Returns Broyden's update: the least change of the columns with which they lead from this point to another. Each
     * parameter's move is measured in its steps, which follow both its size and its effect.
     */
    OutputSlopes movedTo(double[] newPoint, double[] newOutputs, int[] free) {
        double[] surprise = newOutputs.clone();
        Vectors.addScaled(surprise, -1, outputs);
        double[] shares = new double[free.length];
        for (int k = 0; k < free.length; k++) {
            double move = newPoint[free[k]] - point[free[k]];
            Vectors.addScaled(surprise, -move, columns[k]);
            shares[k] = move == 0 ? 0 : move / steps[k];
        }
        double square = Vectors.dot(shares, shares);
        double[][] updated = new double[free.length][];
        for (int k = 0; k < free.length; k++) {
            updated[k] = columns[k].clone();
            Vectors.addScaled(updated[k], shares[k] == 0 ? 0 : shares[k] / steps[k] / square, surprise);
        }
        return new OutputSlopes(Grade.SECANT, newPoint, newOutputs, updated, steps, curvatures, noise, 0);
    }
}
