package org.costate.solvers.internal.search;

import org.costate.solvers.Fit;
import org.costate.solvers.Status;

/**
 * Where a method ended, and why.
 *
 * @param point the unknowns in natural units
 */
public record Outcome(Status status, String message, double[] point, double cost) {
    public static Outcome of(Fit fit) {
        return new Outcome(fit.status(), fit.message(), fit.problem().start(), fit.cost());
    }

    public Outcome withMessage(String newMessage) {
        return new Outcome(status, newMessage, point, cost);
    }
}
