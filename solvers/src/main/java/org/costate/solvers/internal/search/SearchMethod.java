package org.costate.solvers.internal.search;

import org.costate.estimation.internal.objective.Formulation;

/** The part of a solver that differs from the others. */
public interface SearchMethod {
    /** Searches a problem that has at least one unknown, and whose penalty weights are all known. */
    SearchResult minimize(Formulation problem, SolverRun run);
}
