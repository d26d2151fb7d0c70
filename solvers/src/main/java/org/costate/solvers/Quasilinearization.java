package org.costate.solvers;

import org.costate.core.Problem;
import org.costate.solvers.internal.linear.KrylovModel;
import org.costate.solvers.internal.local.CheckedDescent;
import org.costate.solvers.internal.local.LocalSearch;
import org.costate.solvers.internal.local.RadiusRule;
import org.costate.solvers.internal.local.TrustRegion;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * Quasi-linearization, for many unknowns. Each step solves the linearized problem by conjugate gradients, at one tangent
 * and one adjoint sweep an iteration, and forms no Jacobian. A trust region makes it converge from far away.
 */
public final class Quasilinearization implements Solver {
    static final String NAME = "quasilinear";

    /** Creates the solver. */
    public Quasilinearization() {}

    @Override
    public Fit solve(Problem problem, Control control) {
        return Driver.descend(problem, control, NAME, this, Quasilinearization::search);
    }

    static LocalSearch search(ScaledObjective objective) {
        KrylovModel model = new KrylovModel(objective);
        return new CheckedDescent(objective, new TrustRegion(objective, model, new RadiusRule(model), 0));
    }
}
