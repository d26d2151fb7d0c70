package org.costate.estimation.internal.experiment;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.costate.core.internal.model.CompiledModel;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * The series that a simulation gives.
 *
 * @param rows for each name, a state, or the number of states plus a result of the formulas
 */
record Outputs(Map<String, Integer> rows, int states, Differentiable formulas) {
    /** Returns the states that the user wrote, and the observed formulas that are not just those. */
    static Outputs of(CompiledModel model) {
        Map<String, Integer> rows = new LinkedHashMap<>();
        model.states().forEach(state -> rows.put(state, rows.size()));
        List<String> states = model.definition().states();
        Differentiable observed = ModelFormulas.of(model).observed();
        Tape formulas = observed.tape();
        for (int i = 0; i < formulas.resultCount(); i++) {
            String column = model.definition().observations().get(i).column();
            int node = formulas.result(i);
            if (!formulas.isLoad(node, Port.STATE)
                    || !states.get(formulas.index(node)).equals(column)) {
                rows.put(rows.containsKey(column) ? "observed " + column : column, states.size() + i);
            }
        }
        return new Outputs(rows, states.size(), observed);
    }

    /** Returns something for each series, given its position among them. */
    <T> Map<String, T> named(IntFunction<T> value) {
        Map<String, T> named = new LinkedHashMap<>();
        rows.keySet().forEach(name -> named.put(name, value.apply(named.size())));
        return named;
    }
}
