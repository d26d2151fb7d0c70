package org.costate.spark;

import java.util.List;
import java.util.Map;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.FrozenRates;
import org.costate.tape.internal.derivative.Differentiation;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** Has Symja differentiate a model's own tapes on the driver. What is missed costs an executor the time to start it. */
final class Rules {
    private Rules() {}

    static Map<String, List<String>> of(Model model) {
        CompiledModel compiled = CompiledModel.of(model);
        Variables all = compiled.definition().variables();
        List<Variables> choices = List.of(
                all,
                new Variables(0, all.parameters(), 0, 0),
                new Variables(0, 0, 0, compiled.definition().signalCount()));
        for (Tape tape : tapesOf(compiled.definition())) {
            choices.forEach(variables -> compiled.compiler().tangent(tape, variables));
        }
        return Differentiation.knownRules();
    }

    private static List<Tape> tapesOf(ModelDefinition model) {
        List<Tape> tapes = model.tapes();
        for (boolean kinks : new boolean[] {true, false}) {
            FrozenRates frozen = FrozenRates.of(model, kinks);
            tapes.addAll(List.of(frozen.rates(), frozen.switches()));
        }
        return tapes;
    }
}
