package org.costate.exchange.internal.sbml;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Spelling;
import org.costate.exchange.internal.xml.XmlElement;

/** Makes sure that a file holds nothing but the core of SBML, so that nothing in it is passed over unsaid. */
final class CoreCheck {
    private static final Pattern PACKAGE =
            Pattern.compile("http://www\\.sbml\\.org/sbml/level3/version\\d+/(\\w+)/version\\d+");

    /** Packages that say how to draw or to group a model, and cannot change a value. */
    private static final Set<String> DESCRIPTIVE = Set.of("layout", "render", "groups");

    /** What may stand in each element. One that is not listed may hold nothing. */
    private static final Map<String, List<String>> CHILDREN = Stream.of(
                    "sbml: model",
                    "model: listOfFunctionDefinitions listOfUnitDefinitions listOfCompartmentTypes listOfSpeciesTypes"
                            + " listOfCompartments listOfSpecies listOfParameters listOfInitialAssignments listOfRules"
                            + " listOfConstraints listOfReactions listOfEvents",
                    "listOfFunctionDefinitions: functionDefinition",
                    "listOfUnitDefinitions: unitDefinition",
                    "unitDefinition: listOfUnits",
                    "listOfUnits: unit",
                    "listOfCompartmentTypes: compartmentType",
                    "listOfSpeciesTypes: speciesType",
                    "listOfCompartments: compartment",
                    "listOfSpecies: species",
                    "listOfParameters: parameter",
                    "listOfInitialAssignments: initialAssignment",
                    "listOfRules: assignmentRule rateRule algebraicRule",
                    "listOfConstraints: constraint",
                    "listOfReactions: reaction",
                    "reaction: listOfReactants listOfProducts listOfModifiers kineticLaw",
                    "listOfReactants listOfProducts: speciesReference",
                    "speciesReference: stoichiometryMath",
                    "listOfModifiers: modifierSpeciesReference",
                    "kineticLaw: math listOfParameters listOfLocalParameters",
                    "listOfLocalParameters: localParameter",
                    "listOfEvents: event",
                    "event: trigger delay priority listOfEventAssignments",
                    "listOfEventAssignments: eventAssignment",
                    "functionDefinition initialAssignment assignmentRule rateRule algebraicRule constraint"
                            + " stoichiometryMath trigger delay priority eventAssignment: math")
            .map(row -> row.split(": ", 2))
            .flatMap(row -> Stream.of(row[0].split(" ")).map(parent -> Map.entry(parent, List.of(row[1].split(" ")))))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private final String core;
    private final Map<String, Warning> warnings = new LinkedHashMap<>();

    private CoreCheck(String core) {
        this.core = core;
    }

    /** Refuses what could change a value and is not of the core, and returns a warning for each other package. */
    static Collection<Warning> of(XmlElement root) {
        if (!root.name().equals("sbml")) {
            throw root.error("this is not SBML, whose outermost element is `sbml`; check that it is the right file");
        }
        String level = root.required("level");
        if (!level.equals("2") && !level.equals("3")) {
            throw root.error("the level is " + Excerpts.quote(level) + "; convert the file to SBML level 2 or 3");
        }
        CoreCheck check = new CoreCheck(root.namespace());
        check.visit(root);
        return check.warnings.values();
    }

    private void visit(XmlElement element) {
        for (String key : element.attributes().keySet()) {
            String namespace = key.substring(0, Math.max(0, key.lastIndexOf(' ')));
            if (key.endsWith(" required") || PACKAGE.matcher(namespace).matches()) {
                usePackage(element, namespace);
            }
        }
        List<String> allowed = CHILDREN.getOrDefault(element.name(), List.of());
        for (XmlElement child : element.children()) {
            if (!child.namespace().equals(core) && !child.namespace().equals(MathMl.NAMESPACE)) {
                usePackage(child, child.namespace());
            } else if (!allowed.contains(child.name())) {
                throw child.error("SBML has no such element in `" + element.name() + "`; "
                        + Spelling.nearest(child.name(), allowed)
                                .map(near -> "did you mean `" + near + "`?")
                                .orElse("remove it"));
            } else if (!child.name().equals("math")) {
                visit(child);
            }
        }
    }

    private void usePackage(XmlElement element, String namespace) {
        Matcher known = PACKAGE.matcher(namespace);
        String name = Excerpts.shorten(known.matches() ? known.group(1) : namespace);
        if (!DESCRIPTIVE.contains(name)) {
            throw element.error("the SBML package `" + name + "` is not supported; "
                    + (name.equals("comp")
                            ? "flatten the model first, as libSBML can"
                            : "save the model with the core of SBML alone"));
        }
        warnings.putIfAbsent(
                name,
                new Warning(
                        "sbml-package",
                        element.origin().place() + ": the package `" + name + "` is not read; it changes no value"));
    }
}
