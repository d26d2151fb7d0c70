package org.costate.solvers.internal.local;

import org.costate.solvers.Status;
import org.costate.solvers.internal.search.Landscape;
import org.costate.solvers.internal.search.Optimality;
import org.costate.solvers.internal.search.Outcome;
import org.costate.solvers.internal.search.Words;

/** Turns the reason why a descent stopped, and the test of optimality there, into a status and a message. */
final class Verdicts {
    private Verdicts() {}

    /**
     * Judges a point.
     *
     * @param otherwise the status if the point fails the test
     */
    static Outcome judge(Landscape landscape, Optimality optimality, Status otherwise, double[] position, double cost) {
        double limit = Optimality.ACCEPTABLE_DISTANCE;
        if (otherwise == Status.CONVERGED || optimality.isAcceptable()) {
            return landscape.outcome(Status.CONVERGED, optimality.describePass(limit), position, cost);
        }
        String message = otherwise == Status.STALLED
                ? "no step lowers the cost, yet " + optimality.describeDistance(limit)
                        + "; the cost may have a kink, or the model fail just beyond: try other starts, --method hybrid"
                        + " or a tighter --tolerance"
                : "after " + Words.count(landscape.run().iterations(), "iteration") + " "
                        + optimality.describeDistance(limit)
                        + "; raise --max-iterations, or try other starts, bounds or another --method";
        return landscape.outcome(otherwise, message, position, cost);
    }
}
