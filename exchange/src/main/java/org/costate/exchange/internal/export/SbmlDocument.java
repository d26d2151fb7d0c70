package org.costate.exchange.internal.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.costate.core.internal.text.Numbers;

/** The elements of an SBML file of level 3 version 2 while it is written, and the ids that they have taken. */
final class SbmlDocument {
    /** The lists of a model, in the order of the file. */
    private static final List<String> LISTS =
            List.of("FunctionDefinitions", "Parameters", "InitialAssignments", "Rules", "Events");

    private final Map<String, List<String>> lists = new HashMap<>();
    private final Set<String> ids = new HashSet<>();

    /** Returns a new id that is as much like a name as SBML allows: {@code u_3} for {@code u[3]}. */
    String newId(String name) {
        String plain = name.replaceAll("[)\\]]", "").replaceAll("\\W", "_").replaceFirst("^(?=\\d|$)", "_");
        String id = plain;
        for (int count = 2; !ids.add(id); count++) {
            id = plain + "_" + count;
        }
        return id;
    }

    /** Keeps the names that are ids as they stand from being taken by others, and returns the id of each. */
    Map<String, String> newIds(List<String> names) {
        Map<String, String> chosen = new HashMap<>();
        names.stream().filter(name -> name.matches("\\w+")).forEach(name -> chosen.computeIfAbsent(name, this::newId));
        names.forEach(name -> chosen.computeIfAbsent(name, this::newId));
        return chosen;
    }

    void addParameter(String id, String name, OptionalDouble value, boolean constant) {
        add(
                "Parameters",
                "<parameter id=\"" + id + "\"" + (name.equals(id) ? "" : " name=\"" + escaped(name) + "\"")
                        + (value.isPresent()
                                ? " value=\""
                                        + Numbers.exact(value.getAsDouble()).replace("inf", "INF") + "\""
                                : "")
                        + " constant=\"" + constant + "\"/>");
    }

    /** Adds a parameter that is a formula at all times. */
    void addDefinition(String id, String name, String formula) {
        addParameter(id, name, OptionalDouble.empty(), false);
        add("Rules", element("assignmentRule", "variable", id, formula));
    }

    void add(String list, String element) {
        lists.computeIfAbsent(list, ignored -> new ArrayList<>()).add(element);
    }

    /** Returns an element with one attribute and a formula. */
    static String element(String name, String attribute, String id, String formula) {
        return "<" + name + " " + attribute + "=\"" + id + "\">" + MathMarkup.math(formula) + "</" + name + ">";
    }

    String text() {
        StringBuilder text = new StringBuilder("""
                <?xml version="1.0" encoding="UTF-8"?>
                <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
                  <model>
                """);
        for (String list : LISTS) {
            if (lists.containsKey(list)) {
                text.append("    <listOf" + list + ">\n");
                lists.get(list).forEach(element -> text.append(element.indent(6)));
                text.append("    </listOf" + list + ">\n");
            }
        }
        return text + "  </model>\n</sbml>\n";
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace("\"", "&quot;")
                .replaceAll("\\p{Cc}", " ");
    }
}
