package org.costate.solvers.internal.global;

import java.util.List;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Solver;

/** A solver that wants all its starts at once, as one on a cluster does. */
public interface Scattering extends Solver {
    /** Returns the solver that is then asked for each start i, with the seed {@code control.seed() + i}. */
    Solver ahead(Formulation problem, List<double[]> points, Control control);
}
