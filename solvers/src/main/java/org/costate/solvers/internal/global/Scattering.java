package org.costate.solvers.internal.global;

import java.util.List;
import java.util.function.IntFunction;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;

/** A solver that wants many starts at once, as one on a cluster does. */
public interface Scattering extends Solver {
    /** Solves each start i with the seed {@code firstSeed + i}, and returns what gives its fit or throws its failure. */
    IntFunction<Fit> ahead(Formulation problem, List<Start> starts, long firstSeed);
}
