package org.costate.ode.internal.transition;

/**
 * One link of a run: an initial value, a step, an event's assignment, an observation. A run applies its transitions in
 * turn, a tangent sweep goes through the same ones forward, and an adjoint sweep backward. So whatever a transition does
 * to the state, the derivatives follow.
 */
public interface Transition {
    /** Changes the state in place, and keeps what the derivatives will need. It is called once. */
    void apply(double[] state);

    /** Carries the tangents from before this transition to after it. */
    void tangent(TangentSweep sweep);

    /** Carries the adjoint from after this transition to before it, and adds this part of the gradient. */
    void adjoint(AdjointSweep sweep);

    /** Returns about how much memory it keeps. */
    long bytes();
}
