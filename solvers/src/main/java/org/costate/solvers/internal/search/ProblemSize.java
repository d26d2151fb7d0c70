package org.costate.solvers.internal.search;

import org.costate.estimation.internal.objective.Formulation;

/** The sizes at which one way of working takes over from another. */
public final class ProblemSize {
    /** Forward tangents and QR beat adjoint sweeps up to about this many unknowns. */
    private static final int FEW_UNKNOWNS = 100;

    /** The singular values of a larger problem would take longer than its fit. */
    private static final int MOST_DIAGNOSED = 600;

    /** 200 MB of Jacobian. */
    private static final long MOST_ENTRIES = 25_000_000;

    private ProblemSize() {}

    /** Tells whether it pays to form the Jacobian at each step. */
    public static boolean prefersJacobian(Formulation problem) {
        return !problem.source().hasAdjoint()
                || (problem.unknowns().size() <= FEW_UNKNOWNS && entries(problem) <= MOST_ENTRIES);
    }

    /** Tells whether the Jacobian could be formed at each step. */
    public static boolean allowsJacobian(Formulation problem) {
        return problem.unknowns().size() <= MOST_DIAGNOSED && entries(problem) <= MOST_ENTRIES;
    }

    /** Tells whether the Jacobian can be formed once, for standard errors. */
    public static boolean allowsDiagnosis(Formulation problem) {
        return problem.unknowns().size() <= MOST_DIAGNOSED
                && entries(problem)
                        <= Math.max(MOST_ENTRIES, Runtime.getRuntime().maxMemory() / 16);
    }

    /** Returns about how many numbers the Jacobian holds. */
    public static long entries(Formulation problem) {
        return problem.rows() * problem.unknowns().size();
    }
}
