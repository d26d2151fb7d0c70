package org.costate.ode.internal.integration;

import org.costate.ode.internal.transition.Transition;
import org.jspecify.annotations.Nullable;

/**
 * How a run begins.
 *
 * @param transition what gives it its initial state; null for what the model says
 * @param isNested whether the run is part of the search for a steady state
 */
public record Beginning(@Nullable Transition transition, boolean isNested) {}
