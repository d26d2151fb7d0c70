package org.costate.ode.internal.rest;

import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelDefinition;

/** Words for a model that has no steady state. */
public final class RestFailures {
    private RestFailures() {}

    static ModelFailureException of(ModelDefinition model, int state, String reason) {
        return new ModelFailureException(
                model.text().place(model.stateTable().lines().get(state)) + ": "
                        + model.states().get(state)
                        + " reaches no steady state, for " + reason
                        + "; check its equation, start from other values, or narrow the bounds");
    }

    /** Puts the statement that asked for a steady state before what went wrong on the way there. */
    public static ModelFailureException during(
            ModelDefinition model, int line, String what, ModelFailureException cause) {
        return new ModelFailureException(
                model.text().place(line) + ": " + what + " cannot be found: " + cause.getMessage(), cause);
    }
}
