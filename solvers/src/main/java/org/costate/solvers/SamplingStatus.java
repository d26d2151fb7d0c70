package org.costate.solvers;

import java.util.Locale;

/** Whether draws can be taken for the posterior, and if not, the gravest reason. */
public enum SamplingStatus {
    /** The chains agree, and passed every check. No check can show that they missed nothing. */
    CONVERGED,
    /** The posterior has no finite mass, so there are no draws. */
    IMPROPER,
    /** The chains drew from different distributions, or stayed away from a mode that was found. */
    CHAINS_DISAGREE,
    /** Many trajectories diverged, so a part of the posterior may be missing. */
    DIVERGENT,
    /** The draws are worth too few independent ones to judge them by. */
    TOO_FEW_DRAWS,
    /** The time ran out. */
    TIME_LIMIT,
    /** The caller cancelled the run, or interrupted its thread. */
    CANCELLED;

    /** Returns the name that the command uses, such as {@code chains-disagree}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
