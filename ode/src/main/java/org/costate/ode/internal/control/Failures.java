package org.costate.ode.internal.control;

import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.tape.internal.graph.Tape;

/** Words for a run that cannot go on. */
public final class Failures {
    private Failures() {}

    /** Blames a formula if one gave no number, and otherwise names the largest state, which is the one that escapes. */
    public static ModelFailureException ofStep(
            ModelDefinition model, Stepper stepper, double[] state, String what, String remedy) {
        int largest = 0;
        for (int i = 0; i < state.length; i++) {
            largest = Math.abs(state[i]) > Math.abs(state[largest]) ? i : largest;
        }
        Tape rates = model.equations().rates();
        int line = rates.line(rates.result(largest));
        Fault fault = stepper.fault();
        if (fault != null) {
            return fault.failure(line);
        }
        return new ModelFailureException(model.text().place(line) + ": " + what + ", where "
                + model.states().get(largest) + " = " + Numbers.brief(state[largest])
                + (line > 0 ? " by `" + model.text().quote(line) + "`" : "") + "; " + remedy);
    }
}
