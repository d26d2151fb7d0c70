package org.costate.ode.internal.dynamics;

import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * The rates, and the conditions of events, with their switches frozen, so that they are smooth through a step.
 *
 * <p>A switch is a function g, such as {@code T - setpoint}, whose value decides a comparison, a {@code sign}, a
 * {@code floor}, or the kink of {@code abs}, {@code min} or {@code max}. The tapes read its <em>position</em> from a
 * signal after the model's own. The integrator finds where g leaves the range of its position, ends a step there, and
 * throws the switch.
 *
 * @param conditions one result for each event: its condition, or 0 if it is timed
 * @param functions result k is g for switch k; it may read the positions of earlier ones
 */
public record FrozenRates(Tape rates, Tape conditions, Tape functions, List<Switch> switches) {
    /**
     * Freezes a model's rates.
     *
     * @param kinks whether kinks count too; the fixed schemes, which promise no accuracy, step over them
     */
    public static FrozenRates of(ModelDefinition model, boolean kinks) {
        return new Freezer(model, kinks, false).freeze();
    }

    public boolean watchesState() {
        return functions.reads(Port.STATE);
    }

    public int count() {
        return switches.size();
    }
}
