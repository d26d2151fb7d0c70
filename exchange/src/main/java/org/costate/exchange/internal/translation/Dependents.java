package org.costate.exchange.internal.translation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.costate.exchange.internal.math.MathTerm;

/** Follows dependence through chains of formulas, however long or circular they are. */
final class Dependents {
    private Dependents() {}

    /** Returns the ids whose formula holds a part of some kind, or reads or calls an id whose formula does, and so on. */
    static Set<String> of(Map<String, MathTerm> formulas, Predicate<MathTerm> source) {
        Map<String, List<String>> readers = new HashMap<>();
        Deque<String> waiting = new ArrayDeque<>();
        formulas.forEach((id, formula) -> formula.parts().forEach(part -> {
            if (source.test(part)) {
                waiting.add(id);
            } else if (part.kind() == MathTerm.Kind.NAME || part.kind() == MathTerm.Kind.CALL) {
                readers.computeIfAbsent(part.text(), ignored -> new ArrayList<>())
                        .add(id);
            }
        }));
        Set<String> found = new HashSet<>();
        while (!waiting.isEmpty()) {
            String id = waiting.remove();
            if (found.add(id)) {
                waiting.addAll(readers.getOrDefault(id, List.of()));
            }
        }
        return found;
    }

    static Predicate<MathTerm> naming(Predicate<String> ids) {
        return part -> part.kind() == MathTerm.Kind.NAME && ids.test(part.text());
    }
}
