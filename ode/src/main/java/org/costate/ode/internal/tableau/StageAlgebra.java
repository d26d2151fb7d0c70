package org.costate.ode.internal.tableau;

/**
 * What a {@link Recurrence} is carried out in: arrays of numbers, the nodes of a tape, or text. Each of these has a
 * version for values, for tangents and for adjoints.
 */
public interface StageAlgebra {
    /** Sets the target of an equation to the sum of its known terms. */
    void combine(StepEquation equation);

    /**
     * Applies the model at a stage, and so completes the equation that was last combined with its implicit terms. Going
     * forward, this gives the stage's slope from its state; going backward, the adjoint of its state from that of its
     * slope.
     *
     * @return whether the stage has a solution
     */
    boolean solve(int stage);
}
