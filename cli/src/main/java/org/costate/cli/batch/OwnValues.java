package org.costate.cli.batch;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.costate.cli.common.ModelOptions;
import org.costate.core.InputException;

/** The values and fixes that hold for one case alone, as {@code --set k@A=2} does. */
final class OwnValues {
    private final Map<String, Map<String, Double>> values = new LinkedHashMap<>();
    private final Map<String, List<String>> fixes;

    OwnValues(ModelOptions options) {
        options.experimentValues()
                .forEach((name, value) -> values.computeIfAbsent(caseIn(name), key -> new LinkedHashMap<>())
                        .put(nameIn(name), value));
        fixes = options.experimentFixes().stream()
                .collect(Collectors.groupingBy(
                        OwnValues::caseIn, Collectors.mapping(OwnValues::nameIn, Collectors.toList())));
    }

    private static String caseIn(String name) {
        return name.substring(name.indexOf('@') + 1);
    }

    private static String nameIn(String name) {
        return name.substring(0, name.indexOf('@'));
    }

    /** Refuses a value that is meant for no case. */
    void check(List<Case> cases) {
        Set<String> unmet = new HashSet<>(values.keySet());
        unmet.addAll(fixes.keySet());
        cases.forEach(each -> unmet.remove(each.name()));
        if (!unmet.isEmpty()) {
            throw new InputException("a name ends in @" + unmet.iterator().next() + ", but no fit is called so; the"
                    + " first is called `" + cases.get(0).name() + "`");
        }
    }

    Map<String, Double> values(Case own) {
        return values.getOrDefault(own.name(), Map.of());
    }

    List<String> fixes(Case own) {
        return fixes.getOrDefault(own.name(), List.of());
    }
}
