package org.costate.exchange.internal.translation;

import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.sbml.SbmlModel;

/** Turns the assignments of an event into assignments to states. A change of size keeps the amounts in a compartment. */
final class EventAssignments {
    private final SbmlModel model;
    private final VariableTable variables;

    EventAssignments(SbmlModel model, VariableTable variables) {
        this.model = model;
        this.variables = variables;
    }

    /** Returns the new values of the states. A concentration is assigned in the size that holds before the event. */
    Map<String, MathTerm> assignments(Map<String, MathTerm> given) {
        Map<String, MathTerm> states = new LinkedHashMap<>();
        given.forEach((id, value) -> {
            String kept = variables.kept(id);
            states.put(kept, kept.equals(id) ? value : value.times(variables.size(id)));
        });
        for (String id : model.rateRules().keySet()) {
            MathTerm size = variables.size(id);
            MathTerm newSize = given.get(size.text());
            if (newSize != null) {
                states.put(
                        id,
                        given.getOrDefault(id, MathTerm.name(id)).times(size).over(newSize));
            }
        }
        return states;
    }
}
