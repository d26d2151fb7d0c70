package org.costate.solvers.internal.local;

import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.search.SearchResult;

/** A way down from one position. */
public interface LocalSearch {
    /**
     * Descends as far as it can.
     *
     * @throws org.costate.core.ModelFailureException if the model or its derivatives fail at the start
     */
    SearchResult descend(double[] start);

    /** Does the same, but may stop anywhere above a rival's cost once it is plain that it will not get below. */
    default SearchResult challenge(double[] start, double rival) {
        return descend(start);
    }

    /** Returns the position at which the last descent ended. The array changes with the next one. */
    double[] end();

    /** Returns the problem as linearized at the end of the last descent. */
    LocalModel modelAtEnd();

    /** Tells whether the last descent ended because noise in the model hides what is left to gain, as it would for another. */
    default boolean isLimitedByNoise() {
        return false;
    }
}
