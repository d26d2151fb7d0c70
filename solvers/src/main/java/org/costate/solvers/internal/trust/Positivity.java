package org.costate.solvers.internal.trust;

import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Vectors;

/** Tells whether a report is positive by its nature, as a sum of capacities is and a difference of rates is not. */
final class Positivity {
    /** How far each trial goes, in moves that would bring the report to 0 if it were linear. */
    private static final double[] DISTANCES = {1.5, 3, 10, 30};

    /** No parameter changes by a larger factor than e to this, beyond which a formula's rounding could turn its sign. */
    private static final double FURTHEST = 10;

    private Positivity() {}

    /**
     * Lowers a report along the move that the data resists least. Positive parameters change by factors, and all stay within
     * their bounds. The report is positive if that cannot bring it to 0.
     *
     * @param move the move that would lower it to 0 if it were linear
     */
    static boolean holds(Formulation problem, int report, double[] move) {
        for (double distance : DISTANCES) {
            double[] point = problem.start();
            for (int j = 0; j < point.length; j++) {
                Parameter unknown = problem.unknowns().get(j);
                double moved = unknown.lower() >= 0 && point[j] > 0
                        ? point[j] * Math.exp(Vectors.clamp(distance * move[j] / point[j], -FURTHEST, FURTHEST))
                        : point[j] + distance * move[j];
                point[j] = Vectors.clamp(moved, unknown.lower(), unknown.upper());
            }
            if (problem.source().reports(problem.expand(point)).get(report).value() < 0) {
                return false;
            }
        }
        return true;
    }
}
