package org.costate.exchange.internal.sbml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.core.Warning;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.jspecify.annotations.Nullable;

/**
 * An SBML model as plain data, the same for all levels. Its collections may be changed before it is translated. What has
 * no math in the file is left out, as it has no effect.
 *
 * @param quantities by id. A local parameter is among them, under the id of its reaction joined to its own
 * @param initialAssignments by the id that each sets, as are the rules
 */
public record SbmlModel(
        String file,
        String title,
        Map<String, Quantity> quantities,
        Map<String, Lambda> functions,
        Map<String, Formula> initialAssignments,
        Map<String, Formula> assignmentRules,
        Map<String, Formula> rateRules,
        List<Formula> algebraicRules,
        List<Reaction> reactions,
        List<Event> events,
        List<Warning> warnings) {

    /** Returns a model with nothing in it. */
    public static SbmlModel empty(String file, String title) {
        return new SbmlModel(
                file,
                title,
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>(),
                new ArrayList<>());
    }

    /** Returns a model whose collections can be changed apart from these. */
    public SbmlModel copy() {
        return new SbmlModel(
                file,
                title,
                new LinkedHashMap<>(quantities),
                new LinkedHashMap<>(functions),
                new LinkedHashMap<>(initialAssignments),
                new LinkedHashMap<>(assignmentRules),
                new LinkedHashMap<>(rateRules),
                new ArrayList<>(algebraicRules),
                new ArrayList<>(reactions),
                new ArrayList<>(events),
                new ArrayList<>(warnings));
    }

    /** Returns a new map of what each assignment rule and each function stands for, without the functions' arguments. */
    public Map<String, MathTerm> definitions() {
        Map<String, MathTerm> definitions = new HashMap<>();
        assignmentRules.forEach((id, rule) -> definitions.put(id, rule.term()));
        functions.forEach((id, function) -> definitions.put(id, function.bodyWithoutArguments()));
        return definitions;
    }

    /** Returns all formulas but those of the functions. */
    public Stream<Formula> formulas() {
        List<Formula> all = new ArrayList<>(algebraicRules);
        Stream.of(initialAssignments, assignmentRules, rateRules)
                .map(Map::values)
                .forEach(all::addAll);
        for (Reaction reaction : reactions) {
            Stream.concat(
                            Stream.ofNullable(reaction.rate()),
                            reaction.participants().map(Participant::stoichiometry))
                    .forEach(term -> all.add(new Formula(term, reaction.origin())));
        }
        for (Event event : events) {
            Firing firing = event.firing();
            Stream.of(
                            Stream.of(firing.trigger()),
                            Stream.ofNullable(firing.delay()),
                            Stream.ofNullable(firing.priority()),
                            event.assignments().values().stream())
                    .flatMap(terms -> terms)
                    .forEach(term -> all.add(new Formula(term, event.origin())));
        }
        return all.stream();
    }

    /** Returns the ids of all quantities, functions and reactions. */
    public Set<String> ids() {
        Set<String> ids = new LinkedHashSet<>(quantities.keySet());
        ids.addAll(functions.keySet());
        reactions.forEach(reaction -> ids.add(reaction.id()));
        return ids;
    }

    /** Returns the initial assignment of a quantity, or else the value of its attribute, as what its id stands for. */
    public Optional<Formula> initialValue(String id) {
        Quantity quantity = Objects.requireNonNull(quantities.get(id));
        MathTerm value = quantity.value();
        Species species = quantity.species();
        if (value != null && species != null && species.valueIsAmount() != species.idIsAmount()) {
            MathTerm size = MathTerm.name(species.compartment());
            value = species.idIsAmount() ? value.times(size) : value.over(size);
        }
        return Optional.ofNullable(
                initialAssignments.getOrDefault(id, value == null ? null : new Formula(value, quantity.origin())));
    }

    /** What kind of element a quantity is. */
    public enum Kind {
        COMPARTMENT,
        SPECIES,
        PARAMETER,
        STOICHIOMETRY
    }

    /**
     * Something with an id and a value.
     *
     * @param note its name and units, for people
     * @param value as its attribute gives it; null if there is none
     * @param species null unless it is one
     */
    public record Quantity(
            String id,
            Kind kind,
            String note,
            @Nullable MathTerm value,
            boolean constant,
            @Nullable Species species,
            Origin origin) {
        /** Returns a parameter that is added to a model. */
        public static Quantity parameter(String id, @Nullable MathTerm value, Origin origin) {
            return new Quantity(id, Kind.PARAMETER, "", value, true, null, origin);
        }
    }

    /**
     * What a species has beyond other quantities.
     *
     * @param valueIsAmount whether the quantity's value is an amount, and not a concentration
     * @param idIsAmount whether its id stands for an amount in formulas and assignments
     * @param boundary whether reactions leave it unchanged
     * @param conversion the factor on what reactions do to it
     */
    public record Species(
            String compartment, boolean valueIsAmount, boolean idIsAmount, boolean boundary, MathTerm conversion) {}

    /** The math of an element. */
    public record Formula(MathTerm term, Origin origin) {}

    /** A function definition. Its body is null if it has no math. */
    public record Lambda(List<String> arguments, @Nullable MathTerm body, String note, Origin origin) {
        /** Returns the body with 0 for each argument, so that all the ids in it are the model's. */
        public MathTerm bodyWithoutArguments() {
            Map<String, MathTerm> zeros = new HashMap<>();
            arguments.forEach(argument -> zeros.put(argument, MathTerm.ZERO));
            return body == null ? MathTerm.ZERO : body.substitute(zeros);
        }
    }

    /** A reaction. Its rate is in amounts per time, and null if it has no kinetic law. */
    public record Reaction(
            String id,
            String note,
            List<Participant> reactants,
            List<Participant> products,
            boolean reversible,
            @Nullable MathTerm rate,
            Origin origin) {
        public Stream<Participant> participants() {
            return Stream.concat(reactants.stream(), products.stream());
        }
    }

    /** A reactant or a product. */
    public record Participant(String species, MathTerm stoichiometry) {}

    /** An event, with its assignments by the id that each sets. */
    public record Event(String note, Firing firing, Map<String, MathTerm> assignments, Origin origin) {}

    /**
     * When an event runs.
     *
     * @param initially whether a trigger that is true at the start fires
     * @param earlyValues whether the assignments use the values from the time of the trigger
     */
    public record Firing(
            MathTerm trigger,
            @Nullable MathTerm delay,
            @Nullable MathTerm priority,
            boolean initially,
            boolean persistent,
            boolean earlyValues) {}
}
