package org.costate.solvers.internal.search;

import org.costate.estimation.internal.objective.DerivativeWork;
import org.costate.estimation.internal.objective.Formulation;

/** The sizes at which one way of working takes over from another. */
public final class ProblemSize {
    /** Up to this many unknowns, forward tangents and QR cost no more than the fewest sweeps that a step takes without them. */
    private static final int FEW_UNKNOWNS = 100;

    /** The singular values of a larger problem would take longer than its fit. */
    private static final int MOST_DIAGNOSED = 600;

    /** 200 MB of Jacobian. */
    private static final long MOST_ENTRIES = 25_000_000;

    /** For each cube of the unknowns: about four factorizations of the damped system. */
    private static final double DAMPING_OPERATIONS = 12;
    /** Loops over long columns do about this many operations in the time in which a sweep does one. */
    private static final double DENSE_SPEED = 4;

    private ProblemSize() {}

    /** Tells whether it surely pays to form the Jacobian at each step. */
    public static boolean prefersJacobian(Formulation problem) {
        return !problem.source().hasAdjoint()
                || (problem.unknowns().size() <= FEW_UNKNOWNS && entries(problem) <= MOST_ENTRIES);
    }

    /** Tells whether the Jacobian could be formed at each step. */
    public static boolean allowsJacobian(Formulation problem) {
        return problem.unknowns().size() <= MOST_DIAGNOSED && entries(problem) <= MOST_ENTRIES;
    }

    /** Returns how many sweeps over the last run take the work of one step with a Jacobian: to form it, factor it and damp it. */
    public static double sweepsForAJacobian(ScaledObjective objective) {
        DerivativeWork model = objective.unscaled().model().derivativeWork();
        double unknowns = objective.size();
        double algebra = unknowns * unknowns * (2 * objective.rows() + DAMPING_OPERATIONS * unknowns);
        return (model.jacobian() + algebra / DENSE_SPEED) / (model.sweep() + objective.rows());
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
