package org.costate.solvers.internal.search;

import org.costate.solvers.Fit;
import org.costate.solvers.Status;

/**
 * Where a method ended, and why.
 *
 * @param point the unknowns in natural units
 */
public record SearchResult(Status status, String message, double[] point, double cost) {
    public static SearchResult of(Fit fit) {
        return new SearchResult(fit.status(), fit.message(), fit.problem().start(), fit.cost());
    }

    /** Returns the same point, as one that is no minimum for this reason. */
    public SearchResult stalled(String reason) {
        return new SearchResult(Status.STALLED, reason, point, cost);
    }

    public SearchResult withMessage(String newMessage) {
        return new SearchResult(status, newMessage, point, cost);
    }
}
