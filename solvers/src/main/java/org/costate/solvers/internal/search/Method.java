package org.costate.solvers.internal.search;

import org.costate.estimation.internal.objective.Formulation;

/** The part of a solver that differs from the others. */
public interface Method {
    /** Searches a problem that has at least one unknown, and whose penalty weights are all known. */
    Outcome minimize(Formulation problem, Run run);
}
