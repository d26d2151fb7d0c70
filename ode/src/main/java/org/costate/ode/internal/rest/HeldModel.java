package org.costate.ode.internal.rest;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.Delay;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.SteadyStart;
import org.costate.core.internal.model.Trigger;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/** A model with time standing still, as it runs to a steady state. */
public final class HeldModel {
    private HeldModel() {}

    /**
     * Returns the model without its timed events, and with t in one more constant if it reads t. A model that this leaves
     * as it is keeps its kernels.
     *
     * @param changed whether the changes of {@code start steady with} hold
     */
    public static CompiledModel of(CompiledModel model, boolean changed) {
        ModelDefinition definition = model.definition();
        SteadyStart steady = definition.steadyStart();
        List<SteadyStart.Change> changes = changed && steady != null ? steady.changes() : List.of();
        boolean readsTime = definition.tapes().stream().anyMatch(tape -> tape.reads(Port.SIGNAL, ModelDefinition.TIME));
        if (changes.isEmpty() && !readsTime && definition.events().isEmpty()) {
            return model;
        }
        return model.derivations()
                .of(
                        List.of(HeldModel.class, changes.isEmpty()),
                        CompiledModel.class,
                        () -> model.withDefinition(hold(definition, changes)));
    }

    private static ModelDefinition hold(ModelDefinition model, List<SteadyStart.Change> changes) {
        Constant time = new Constant("t", null, false, false, Map.of(), 0);
        return model.with(draft -> {
                    draft.steadyStart = null;
                    draft.constants = Stream.concat(model.constants().stream(), Stream.of(time))
                            .toList();
                    draft.events = model.events().stream()
                            .filter(event -> event.trigger() instanceof Trigger.When)
                            .toList();
                })
                .substitute((graph, port, index) -> held(model, changes, graph, port, index));
    }

    private static int held(
            ModelDefinition model, List<SteadyStart.Change> changes, Graph graph, Port port, int index) {
        for (SteadyStart.Change change : changes) {
            if (change.port() == port && change.index() == index) {
                return graph.call(change.value(), graph::load)[0];
            }
        }
        if (port == Port.SIGNAL && index >= model.firstDelay()) {
            Delay delay = model.delays().get(index - model.firstDelay());
            return delay.port() == Port.STATE
                    ? graph.load(port, index)
                    : held(model, changes, graph, delay.port(), delay.index());
        }
        return port == Port.SIGNAL && index == ModelDefinition.TIME
                ? graph.load(Port.PARAMETER, model.parameterCount())
                : graph.load(port, index);
    }

    /** Returns the formula of a model's initial values. */
    public static Differentiable initialValues(CompiledModel model) {
        Variables all = model.definition().variables();
        return model.derivations()
                .of(
                        HeldModel.class,
                        Differentiable.class,
                        () -> new Differentiable(
                                model.definition().equations().initialValues(),
                                new Variables(0, all.parameters(), all.firstSignal(), 0),
                                model.compiler()));
    }

    /** Tells for each state whether it is a held value of the user's, which only events change. */
    public static boolean[] heldValues(ModelDefinition model) {
        Tape rates = model.equations().rates();
        boolean[] held = new boolean[rates.resultCount()];
        for (int state = 0; state < held.length; state++) {
            held[state] = rates.isExactly(rates.result(state), 0);
        }
        model.doses().forEach(dose -> held[dose.infusion()] = false);
        return held;
    }
}
