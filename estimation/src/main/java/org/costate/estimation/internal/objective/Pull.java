package org.costate.estimation.internal.objective;

import java.util.List;
import org.costate.core.Parameter;

/**
 * Springs that draw the unknowns towards a centre, each on the scale on which it is searched. They have one row each, and
 * belong to one {@link Objective}.
 */
public final class Pull {
    private final List<Parameter> unknowns;
    private final int[] free;
    private final double[] centre;
    private final double[] stiffnesses;
    private final double[] slopes;
    private double cost;

    /** Creates slack springs. The centre is in natural units. */
    public Pull(Formulation problem, double[] centre) {
        this.centre = centre;
        unknowns = problem.unknowns();
        free = problem.freePositions();
        stiffnesses = new double[free.length];
        slopes = new double[free.length];
    }

    /** Sets by how much an unknown's row grows with it, or with its logarithm. */
    public void setStiffness(int unknown, double stiffness) {
        stiffnesses[unknown] = stiffness;
    }

    /** Returns the springs' part of the last cost. */
    public double cost() {
        return cost;
    }

    CostTerm asTerm(int firstRow) {
        return new CostTerm() {
            @Override
            public double evaluate(double[] parameters, double[] rho) {
                for (int j = 0; j < free.length; j++) {
                    double value = parameters[free[j]];
                    boolean logarithmic = unknowns.get(j).isLogarithmic();
                    slopes[j] = stiffnesses[j] / (logarithmic ? value : 1);
                    rho[firstRow + j] =
                            stiffnesses[j] * (logarithmic ? Math.log(value / centre[j]) : value - centre[j]);
                }
                cost = Vectors.dot(rho, rho, firstRow, firstRow + free.length) / 2;
                return cost;
            }

            @Override
            public void multiply(Variation change) {
                for (int j = 0; j < free.length; j++) {
                    change.residuals()[firstRow + j] = slopes[j] * change.parameters()[free[j]];
                }
            }

            @Override
            public void addTransposed(double[] weights, Variation sums) {
                for (int j = 0; j < free.length; j++) {
                    sums.parameters()[free[j]] += slopes[j] * weights[firstRow + j];
                }
            }
        };
    }
}
