package org.costate.core.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Puts the constants' formulas in place of their loads, for those who read formulas rather than run them. */
public final class ConstantInlining {
    private ConstantInlining() {}

    /** Leaves in the port only the constants that have several values: per experiment, or for a steady start. */
    public static ModelDefinition of(ModelDefinition model) {
        int first = model.firstConstant();
        SteadyStart steady = model.steadyStart();
        List<SteadyStart.Change> changes = steady == null ? List.of() : steady.changes();
        List<Constant> kept = new ArrayList<>();
        // The new element of each constant, or -1.
        int[] places = new int[model.constants().size()];
        for (int i = 0; i < places.length; i++) {
            int element = first + i;
            Constant constant = model.constants().get(i);
            boolean varies = constant.perExperiment()
                    || changes.stream()
                            .anyMatch(change -> change.port() == Port.PARAMETER && change.index() == element);
            places[i] = varies ? first + kept.size() : -1;
            if (varies) {
                kept.add(constant);
            }
        }
        if (kept.size() == places.length) {
            return model;
        }
        return model.with(draft -> {
                    draft.constants = kept;
                    draft.steadyStart = steady == null ? null : renumbered(steady, element -> places[element - first]);
                })
                .substitute((graph, port, index) -> {
                    if (port != Port.PARAMETER || index < first) {
                        return graph.load(port, index);
                    }
                    Tape value = model.constants().get(index - first).value();
                    return places[index - first] >= 0
                            ? graph.load(port, places[index - first])
                            : graph.call(Objects.requireNonNull(value), graph::load)[0];
                });
    }

    private static SteadyStart renumbered(SteadyStart steady, IntUnaryOperator place) {
        return new SteadyStart(
                steady.changes().stream()
                        .map(change -> change.port() == Port.PARAMETER
                                ? new SteadyStart.Change(
                                        change.port(), place.applyAsInt(change.index()), change.value())
                                : change)
                        .toList(),
                steady.condition(),
                steady.line());
    }
}
