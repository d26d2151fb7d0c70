package org.costate.solvers.internal.local;

import org.costate.core.internal.text.Setting;
import org.costate.solvers.Status;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.Words;

/** Turns the reason why a descent stopped, and the test of optimality there, into a status and a message. */
final class Verdicts {
    private Verdicts() {}

    /**
     * Judges a point.
     *
     * @param otherwise the status if the point fails the test
     */
    static SearchResult judge(
            ScaledObjective objective, Optimality optimality, Status otherwise, double[] position, double cost) {
        double limit = Optimality.ACCEPTABLE_DISTANCE;
        if (otherwise == Status.CONVERGED || optimality.isAcceptable()) {
            return objective.outcome(Status.CONVERGED, optimality.describePass(limit), position, cost);
        }
        String message = otherwise == Status.STALLED
                ? "no step lowers the cost, yet " + optimality.describeDistance(limit)
                        + "; the cost may have a kink, or the model fail just beyond: try other starts, "
                        + Setting.METHOD_HYBRID
                        + " or a tighter " + Setting.TOLERANCE
                : "after " + Words.count(objective.run().iterations(), "iteration") + " "
                        + optimality.describeDistance(limit)
                        + "; raise " + Setting.MAX_ITERATIONS + ", or try other starts, bounds or another "
                        + Setting.METHOD;
        return objective.outcome(otherwise, message, position, cost);
    }
}
