package org.costate.solvers;

import java.util.List;
import org.costate.core.Warning;

/**
 * Draws from a posterior, and how far to trust them. Check {@link #converged} and {@link #warnings} before using the
 * numbers. It is safe to share between threads. Do not implement this interface.
 */
public interface Posterior {
    /** Returns the verdict. */
    SamplingStatus status();

    /** Tells whether the draws passed every check. */
    default boolean converged() {
        return status() == SamplingStatus.CONVERGED;
    }

    /** Returns the verdict in words, with the figures that decided it and what to do. */
    String message();

    /** Returns what else the user should know. */
    List<Warning> warnings();

    /** Returns the unknowns. The last is {@code noise_sd} if some series has no {@code sd} in the model. */
    List<Marginal> parameters();

    /** Returns the quantities derived from the parameters. */
    List<Marginal> reports();

    /**
     * Returns a parameter, a knot or a report.
     *
     * @throws org.costate.core.InputException if nothing has this name
     */
    Marginal marginal(String name);

    /**
     * Returns the draws of a parameter, a knot or a report, as a new array with one row for each chain. All rows are
     * equally long, and the same place belongs to the same draw under every name.
     *
     * @throws org.costate.core.InputException if nothing has this name
     */
    double[][] draws(String name);

    /** Returns how many trajectories diverged after the warm-up. */
    int divergences();
}
