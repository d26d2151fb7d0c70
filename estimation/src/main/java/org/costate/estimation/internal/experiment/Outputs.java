package org.costate.estimation.internal.experiment;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

    /** Returns some of these series under other names, given the present name for each new one. */
    Outputs only(Map<String, String> chosen) {
        Map<String, Integer> kept = new LinkedHashMap<>();
        chosen.forEach((name, present) -> kept.put(name, Objects.requireNonNull(rows.get(present))));
        return new Outputs(kept, states, formulas);
    }

    /** Returns something for each series, given its position among them. */
    <T> Map<String, T> named(IntFunction<T> value) {
        Map<String, T> named = new LinkedHashMap<>();
        rows.keySet().forEach(name -> named.put(name, value.apply(named.size())));
        return named;
    }
}
