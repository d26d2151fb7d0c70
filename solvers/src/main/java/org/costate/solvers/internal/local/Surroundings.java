package org.costate.solvers.internal.local;

import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.search.Coordinates;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * A position at which a descent ended or began, with the yardsticks for looking around it.
 *
 * @param model the problem linearized there, or one negligible step before
 * @param spread the size of the noise, by which one standard error changes ρ
 * @param error the error of computing ρ
 * @param margin how much lower a cost must be to count as lower
 */
record Surroundings(double[] position, double cost, LocalModel model, double spread, double error, double margin) {
    /** In variances. It is what a point a thousandth of a standard error from the optimum could gain. */
    private static final double LEAST_GAIN = Optimality.ACCEPTABLE_DISTANCE * Optimality.ACCEPTABLE_DISTANCE;

    static Surroundings of(ScaledObjective objective, LocalModel model, double[] position, double cost) {
        objective.visit(position);
        double spread = Math.sqrt(objective.problem().variance(cost));
        double error = objective.unscaled().accuracy() * objective.unscaled().signal();
        double misfit = objective.misfit();
        double margin = LEAST_GAIN * spread * spread + 4 * error * (misfit + error) + 16 * Math.ulp(cost);
        return new Surroundings(position, cost, model, spread, error, margin);
    }

    /** Returns the cost that a point must stay under to be better. */
    double costToBeat() {
        return cost - margin;
    }

    /** Tells whether an unknown is on a bound, or nearer to one than the test of optimality can tell. */
    boolean isAtBound(Coordinates space, int j) {
        double room = Math.min(position[j] - space.lower(j), space.upper(j) - position[j]);
        return room * model.columnNorms()[j] <= Optimality.ACCEPTABLE_DISTANCE * spread;
    }

    /** Returns how many standard errors the linearized problem would move an unknown by, if it alone could move. */
    double pull(int j) {
        double norm = model.columnNorms()[j];
        return norm > 0 ? Math.abs(model.gradient()[j]) / norm / spread : 0;
    }
}
