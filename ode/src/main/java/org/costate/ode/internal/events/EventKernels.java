package org.costate.ode.internal.events;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Trigger;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** The formulas of a model's events and doses, with their derivatives and kernels. Threads share them. */
record EventKernels(
        Differentiable conditions,
        Differentiable priorities,
        List<Differentiable> timings,
        List<Differentiable> values,
        List<Differentiable> doses) {
    static EventKernels of(Dynamics dynamics) {
        return dynamics.derivations().of(EventKernels.class, () -> derive(dynamics));
    }

    private static EventKernels derive(Dynamics dynamics) {
        ModelDefinition model = dynamics.model();
        Function<Tape, Differentiable> compile =
                tape -> new Differentiable(tape, model.variables(), dynamics.compiler());
        Stream<@Nullable Tape> priorities = model.events().stream()
                .map(event -> event.trigger() instanceof Trigger.When when ? when.priority() : null);
        return new EventKernels(
                compile.apply(dynamics.frozen().conditions()),
                compile.apply(joined(priorities.toList())),
                model.events().stream()
                        .map(event -> timing(event.trigger()))
                        .map(compile)
                        .toList(),
                model.events().stream().map(Event::values).map(compile).toList(),
                model.doses().stream()
                        .map(dose -> joined(Arrays.asList(dose.lag(), dose.fraction(), dose.duration())))
                        .map(compile)
                        .toList());
    }

    /** Gives the first instant, the period and the last instant of a timed event, and the wait of any other. */
    private static Tape timing(Trigger trigger) {
        return trigger instanceof Trigger.At at
                ? joined(Arrays.asList(at.instant(), at.period(), at.until()))
                : joined(Collections.singletonList(((Trigger.When) trigger).waiting()));
    }

    /** Returns a tape with the one result of each of these, and 0 for one that is absent. */
    private static Tape joined(List<@Nullable Tape> tapes) {
        Graph graph = new Graph();
        int[] results = new int[tapes.size()];
        for (int i = 0; i < results.length; i++) {
            Tape tape = tapes.get(i);
            results[i] = tape == null ? graph.zero() : graph.call(tape, graph::load)[0];
        }
        return graph.tape(results);
    }
}
