package org.costate.exchange;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.exchange.internal.sbml.SbmlReader;
import org.costate.exchange.internal.translation.SbmlText;
import org.costate.symbolic.Formulas;

/** Builds small SBML files. Formulas are in prefix form, such as {@code (times k (plus S 1))}. */
final class Documents {
    private Documents() {}

    static String model(String... lists) {
        return "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'>\n<model>\n"
                + String.join("\n", lists) + "\n</model>\n</sbml>\n";
    }

    static String list(String name, String... items) {
        return "<listOf" + name + ">" + String.join("\n", items) + "</listOf" + name + ">";
    }

    /** Takes an id, or an id and a value such as {@code k=2}. */
    static String parameters(String... settings) {
        return list(
                "Parameters",
                Stream.of(settings)
                        .map(setting -> "<parameter constant='false' id='" + setting.replace("=", "' value='") + "'/>")
                        .toArray(String[]::new));
    }

    /** Returns an element that holds a formula, given its name and any attributes. */
    static String holding(String head, String formula) {
        return "<" + head + "><math xmlns='http://www.w3.org/1998/Math/MathML'>" + mathMl(formula) + "</math></"
                + head.split(" ", 2)[0] + ">";
    }

    static String rule(String kind, String variable, String formula) {
        return holding(kind + "Rule variable='" + variable + "'", formula);
    }

    static String reaction(String id, String from, String to, String rate) {
        return "<reaction id='" + id + "'>" + list("Reactants", "<speciesReference species='" + from + "'/>")
                + list("Products", "<speciesReference species='" + to + "' stoichiometry='2'/>")
                + holding("kineticLaw", rate) + "</reaction>";
    }

    /** Takes the trigger with any delay and priority, and pairs of a variable and its formula. */
    static String event(String firing, String... assignments) {
        return "<event useValuesFromTriggerTime='true'>" + firing
                + list(
                        "EventAssignments",
                        IntStream.range(0, assignments.length / 2)
                                .mapToObj(i -> holding(
                                        "eventAssignment variable='" + assignments[2 * i] + "'",
                                        assignments[2 * i + 1]))
                                .toArray(String[]::new))
                + "</event>";
    }

    private static String mathMl(String formula) {
        Deque<String> open = new ArrayDeque<>();
        return Pattern.compile("\\(?[\\w.-]+|\\)")
                .matcher(formula)
                .results()
                .map(found -> {
                    String word = found.group().replace("(", "");
                    String symbol = "<csymbol definitionURL='http://www.sbml.org/sbml/symbols/" + word + "'/>";
                    if (word.equals(")")) {
                        return "</" + open.pop() + ">";
                    } else if (!found.group().startsWith("(")) {
                        return word.equals("time")
                                ? symbol
                                : word.matches("[-\\d].*") ? "<cn>" + word + "</cn>" : "<ci>" + word + "</ci>";
                    }
                    open.push(word.matches("piecewise|piece|otherwise|degree|logbase|lambda|bvar") ? word : "apply");
                    String head = word.matches("delay|rateOf")
                            ? symbol
                            : word.matches("f\\d") ? "<ci>" + word + "</ci>" : "<" + word + "/>";
                    return word.equals(open.peek()) ? "<" + word + ">" : "<apply>" + head;
                })
                .collect(Collectors.joining());
    }

    static Model compile(String sbml, String... observed) {
        SbmlText text = new SbmlText(SbmlReader.read("m.xml", sbml), List.of());
        text.observe(List.of(observed));
        return Formulas.compile("m.xml", text.translation().text());
    }

    static double valueAt(double time, String id, String sbml) {
        return Simulation.of(compile(sbml, id), Dataset.empty(), Stepping.defaults(), time)
                .series(id)[0];
    }
}
