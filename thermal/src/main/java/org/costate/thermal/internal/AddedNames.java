package org.costate.thermal.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;

/** The names that a model adds to its network's, and the formulas of those that are definitions. */
final class AddedNames {
    private final Set<String> taken;
    private final Map<String, String> formulas = new LinkedHashMap<>();

    AddedNames(Set<String> taken) {
        this.taken = new HashSet<>(taken);
    }

    /** Returns a name that nothing else has, as near to this one as can be. */
    String fresh(String wanted) {
        String name = wanted;
        while (!taken.add(name)) {
            name += "_";
        }
        return name;
    }

    void define(String name, String formula) {
        formulas.put(name, formula);
    }

    /** Returns the statements of the definitions that some text needs, directly or not. */
    List<String> neededBy(String text) {
        Set<String> needed = new HashSet<>();
        Deque<String> pending = new ArrayDeque<>(List.of(text));
        while (!pending.isEmpty()) {
            Matcher names = NetworkParser.NAME.matcher(pending.remove());
            while (names.find()) {
                String formula = formulas.get(names.group());
                if (formula != null && needed.add(names.group())) {
                    pending.add(formula);
                }
            }
        }
        return formulas.keySet().stream()
                .filter(needed::contains)
                .map(name -> name + " = " + formulas.get(name))
                .toList();
    }
}
