package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Finds the parameters that no formula reads, which is usually a slip in a name. */
final class UnusedParameters {
    private static final int MOST_NAMED = 5;

    private UnusedParameters() {}

    static List<Warning> warnings(ModelDefinition model) {
        List<ParameterSlot> slots = model.slots();
        BitSet read = new BitSet();
        for (Tape tape : model.tapes()) {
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
                .map(entry -> warning(model.text().place(entry.getKey()), entry.getValue()))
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
