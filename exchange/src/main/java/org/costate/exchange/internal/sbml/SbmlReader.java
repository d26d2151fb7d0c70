package org.costate.exchange.internal.sbml;

import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.TextFiles;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.sbml.SbmlModel.Event;
import org.costate.exchange.internal.sbml.SbmlModel.Firing;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.sbml.SbmlModel.Kind;
import org.costate.exchange.internal.sbml.SbmlModel.Participant;
import org.costate.exchange.internal.sbml.SbmlModel.Quantity;
import org.costate.exchange.internal.sbml.SbmlModel.Reaction;
import org.costate.exchange.internal.sbml.SbmlModel.Species;
import org.costate.exchange.internal.xml.XmlElement;
import org.costate.exchange.internal.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/** Reads the core of SBML levels 2 and 3. An attribute that is left out has the default of level 2. */
public final class SbmlReader {
    private static final Set<String> SKIPPED = Set.of("notes", "annotation", "annotation-xml", "message");

    private final XmlElement source;
    private final SbmlModel model;
    private final UnitNotes units;
    private final Map<String, XmlElement> declared = new HashMap<>();

    /** The ids that the file gives, which none of our making may take. */
    private final Set<String> taken = new HashSet<>();

    /** Compartments of no dimension and no size, whose species have no concentration. */
    private final Set<String> points = new HashSet<>();

    private final boolean isLevel2;

    private SbmlReader(XmlElement root) {
        source =
                root.child("model").orElseThrow(() -> root.error("it holds no model; check that it is the right file"));
        model = SbmlModel.empty(
                root.file(),
                source.attribute("name").or(() -> source.attribute("id")).orElse(""));
        isLevel2 = root.required("level").equals("2");
        units = new UnitNotes(source, isLevel2);
    }

    public static SbmlModel read(Path file) {
        return read(file.toString(), TextFiles.read(file));
    }

    public static SbmlModel read(String file, String text) {
        XmlElement root = XmlReader.read(file, text, SKIPPED);
        Collection<Warning> warnings = CoreCheck.of(root);
        SbmlReader reader = new SbmlReader(root);
        reader.model.warnings().addAll(warnings);
        reader.collectIds(reader.source);
        reader.readAll();
        return reader.model;
    }

    /** Returns the items of a list, without what packages add to it. */
    static List<XmlElement> items(XmlElement parent, String list) {
        return parent.child(list).stream()
                .flatMap(found -> found.children().stream())
                .filter(item -> item.namespace().equals(parent.namespace()))
                .toList();
    }

    private void collectIds(XmlElement element) {
        element.attribute("id").ifPresent(taken::add);
        element.children().forEach(this::collectIds);
    }

    private void readAll() {
        items(source, "listOfFunctionDefinitions")
                .forEach(function -> model.functions().put(declare(function), MathMl.lambda(function, note(function))));
        items(source, "listOfInitialAssignments")
                .forEach(assignment -> assign(assignment, "symbol", model.initialAssignments()));
        items(source, "listOfRules").forEach(this::readRule);
        items(source, "listOfCompartments").forEach(this::readCompartment);
        items(source, "listOfSpecies").forEach(this::readSpecies);
        items(source, "listOfParameters")
                .forEach(parameter -> add(parameter, Kind.PARAMETER, value(parameter, "value"), null));
        items(source, "listOfReactions").forEach(this::readReaction);
        items(source, "listOfEvents").forEach(this::readEvent);
        for (XmlElement constraint : items(source, "listOfConstraints")) {
            MathMl.of(constraint)
                    .ifPresent(condition -> model.warnings()
                            .add(new Warning(
                                    "sbml-constraint",
                                    constraint.origin().place() + ": a run does not check that `"
                                            + Excerpts.shorten(condition.toString()) + "`")));
        }
    }

    private String declare(XmlElement element) {
        String id = MathMl.id(element, element.required("id"));
        XmlElement earlier = declared.putIfAbsent(id, element);
        if (earlier != null) {
            throw element.error(
                    "the " + earlier.name() + " on line " + earlier.line() + " has the same id; rename one");
        }
        return id;
    }

    private String newId(String wanted) {
        String id = wanted;
        for (int count = 2; !taken.add(id); count++) {
            id = wanted + "_" + count;
        }
        return id;
    }

    private String note(XmlElement element) {
        String name = element.attribute("name")
                .filter(given -> !given.equals(element.attribute("id").orElse("")))
                .orElse("");
        return (name + units.of(element).map(unit -> " [" + unit + "]").orElse("")).strip();
    }

    private static @Nullable MathTerm value(XmlElement element, String key) {
        return element.attribute(key)
                .map(text -> MathTerm.number(MathMl.number(element, text)))
                .orElse(null);
    }

    private String add(XmlElement element, Kind kind, @Nullable MathTerm value, @Nullable Species species) {
        String id = declare(element);
        model.quantities()
                .put(
                        id,
                        new Quantity(
                                id,
                                kind,
                                note(element),
                                value,
                                element.flag("constant", species == null),
                                species,
                                element.origin()));
        return id;
    }

    private void readCompartment(XmlElement compartment) {
        MathTerm size = value(compartment, "size");
        String id = add(compartment, Kind.COMPARTMENT, size, null);
        boolean sized = size != null
                || model.initialAssignments().containsKey(id)
                || model.assignmentRules().containsKey(id);
        if (MathTerm.ZERO.equals(value(compartment, "spatialDimensions")) && (isLevel2 || !sized)) {
            points.add(id);
        }
    }

    private void readSpecies(XmlElement species) {
        String compartment = referenced(species, "compartment", Kind.COMPARTMENT);
        MathTerm amount = value(species, "initialAmount");
        MathTerm concentration = value(species, "initialConcentration");
        if (amount != null && concentration != null) {
            throw species.error("it has an initial amount and an initial concentration; keep one");
        }
        MathTerm conversion = species.attribute("conversionFactor")
                .or(() -> source.attribute("conversionFactor"))
                .map(id -> MathTerm.name(MathMl.id(species, id)))
                .orElse(MathTerm.ONE);
        boolean idIsAmount = species.flag("hasOnlySubstanceUnits", false) || points.contains(compartment);
        boolean boundary = species.flag("boundaryCondition", false) || species.flag("constant", false);
        add(
                species,
                Kind.SPECIES,
                amount != null ? amount : concentration,
                new Species(compartment, amount != null, idIsAmount, boundary, conversion));
    }

    private String referenced(XmlElement element, String key, Kind kind) {
        String id = element.required(key);
        Quantity quantity = model.quantities().get(id);
        if (quantity == null || quantity.kind() != kind) {
            throw element.error("the model has no " + key + " " + Excerpts.quote(id) + "; add it, or name another");
        }
        return id;
    }

    private void readRule(XmlElement rule) {
        switch (rule.name()) {
            case "assignmentRule" -> assign(rule, "variable", model.assignmentRules());
            case "rateRule" -> assign(rule, "variable", model.rateRules());
            default -> MathMl.of(rule).ifPresent(term -> model.algebraicRules().add(new Formula(term, rule.origin())));
        }
    }

    private static void assign(XmlElement element, String key, Map<String, Formula> formulas) {
        String id = MathMl.id(element, element.required(key));
        Optional<MathTerm> term = MathMl.of(element);
        Formula earlier = term.isEmpty() ? null : formulas.put(id, new Formula(term.get(), element.origin()));
        if (earlier != null) {
            throw element.error("there is another at " + earlier.origin().place() + "; keep one");
        }
    }

    private void readReaction(XmlElement reaction) {
        String id = declare(reaction);
        if (reaction.flag("fast", false)) {
            throw reaction.error(
                    "fast reactions are not supported; give it a large rate, or write its equilibrium as an algebraic rule");
        }
        MathTerm rate =
                reaction.child("kineticLaw").flatMap(law -> rate(id, law)).orElse(null);
        model.reactions()
                .add(new Reaction(
                        id,
                        note(reaction),
                        participants(reaction, "listOfReactants"),
                        participants(reaction, "listOfProducts"),
                        reaction.flag("reversible", true),
                        rate,
                        reaction.origin()));
    }

    private Optional<MathTerm> rate(String reaction, XmlElement law) {
        Map<String, MathTerm> locals = new HashMap<>();
        for (String list : List.of("listOfParameters", "listOfLocalParameters")) {
            for (XmlElement local : items(law, list)) {
                String own = MathMl.id(local, local.required("id"));
                String id = newId(reaction + "_" + own);
                if (locals.put(own, MathTerm.name(id)) != null) {
                    throw local.error("this kinetic law has another parameter of that id; rename one");
                }
                model.quantities()
                        .put(
                                id,
                                new Quantity(
                                        id,
                                        Kind.PARAMETER,
                                        note(local),
                                        value(local, "value"),
                                        true,
                                        null,
                                        local.origin()));
            }
        }
        return MathMl.of(law).map(term -> term.substitute(locals));
    }

    private List<Participant> participants(XmlElement reaction, String list) {
        return items(reaction, list).stream()
                .map(reference ->
                        new Participant(referenced(reference, "species", Kind.SPECIES), stoichiometry(reference)))
                .toList();
    }

    private MathTerm stoichiometry(XmlElement reference) {
        Optional<MathTerm> formula = reference.child("stoichiometryMath").flatMap(MathMl::of);
        MathTerm value = value(reference, "stoichiometry");
        if (reference.attribute("id").isEmpty()) {
            return formula.orElse(value == null ? MathTerm.ONE : value);
        }
        String id = add(reference, Kind.STOICHIOMETRY, value == null ? MathTerm.ONE : value, null);
        formula.ifPresent(term -> model.assignmentRules().put(id, new Formula(term, reference.origin())));
        return MathTerm.name(id);
    }

    private void readEvent(XmlElement event) {
        Map<String, Formula> formulas = new LinkedHashMap<>();
        items(event, "listOfEventAssignments").forEach(assignment -> assign(assignment, "variable", formulas));
        Optional<XmlElement> trigger = event.child("trigger");
        Optional<MathTerm> condition = trigger.flatMap(MathMl::of);
        if (condition.isEmpty() || formulas.isEmpty()) {
            return;
        }
        Firing firing = new Firing(
                condition.get(),
                event.child("delay").flatMap(MathMl::of).orElse(null),
                event.child("priority").flatMap(MathMl::of).orElse(null),
                !trigger.orElseThrow().flag("initialValue", true),
                trigger.orElseThrow().flag("persistent", true),
                event.flag("useValuesFromTriggerTime", true));
        Map<String, MathTerm> assignments = new LinkedHashMap<>();
        formulas.forEach((id, formula) -> assignments.put(id, formula.term()));
        model.events()
                .add(new Event(
                        event.attribute("name").or(() -> event.attribute("id")).orElse(""),
                        firing,
                        assignments,
                        event.origin()));
    }
}
