package org.costate.solvers.internal.profile;

import java.util.function.Function;
import org.costate.core.Problem;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/** A parameter or a report, which can be held at a distance from its best value while all else is fitted again. */
public interface Subject {
    Estimate estimate();

    /** Returns about the half-width of the interval, to size the first step. */
    double halfWidth();

    /** Returns the distance, on the side of this sign, beyond which an interval counts as open. */
    double farthest(int side);

    /**
     * Fits with the subject held at a signed distance.
     *
     * @throws org.costate.core.ModelFailureException if the model fails at the start
     */
    Sample sample(double distance, double[] start, Function<Problem, Fit> solver);
}
