package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.core.Warning;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Finds the parameters that no formula reads, which is usually a slip in a name. */
final class UnusedParameters {
    private static final int MOST_NAMED = 5;

    private UnusedParameters() {}

    static List<Warning> warnings(
            ModelText text, List<ParameterSlot> slots, Equations equations, List<Observation> observations) {
        Set<Tape> tapes = new HashSet<>(List.of(
                equations.rates(),
                equations.initialValues(),
                equations.observed(),
                equations.reports(),
                equations.processNoise(),
                equations.initialSpreads()));
        observations.stream()
                .map(Observation::deviation)
                .filter(Objects::nonNull)
                .forEach(tapes::add);
        BitSet read = new BitSet();
        for (Tape tape : tapes) {
            IntStream.range(0, tape.size())
                    .filter(node -> tape.isLoad(node, Port.PARAMETER))
                    .forEach(node -> read.set(tape.index(node)));
        }
        Map<Integer, List<String>> byLine = new TreeMap<>();
        for (int i = read.nextClearBit(0); i < slots.size(); i = read.nextClearBit(i + 1)) {
            if (slots.get(i).role() == ParameterSlot.Role.UNKNOWN) {
                byLine.computeIfAbsent(slots.get(i).line(), line -> new ArrayList<>())
                        .add(slots.get(i).name());
            }
        }
        return byLine.entrySet().stream()
                .map(entry -> warning(text.place(entry.getKey()), entry.getValue()))
                .toList();
    }

    private static Warning warning(String place, List<String> names) {
        String listed = String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())));
        return new Warning(
                "unused-parameter",
                place + ": nothing in the model depends on the parameter " + listed
                        + (names.size() > MOST_NAMED ? ", ..." : "") + "; use it in a formula, or remove it");
    }
}
