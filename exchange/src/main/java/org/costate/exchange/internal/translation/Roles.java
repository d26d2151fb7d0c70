package org.costate.exchange.internal.translation;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.sbml.SbmlModel.Participant;
import org.costate.exchange.internal.sbml.SbmlModel.Quantity;
import org.costate.exchange.internal.sbml.SbmlModel.Reaction;
import org.costate.exchange.internal.sbml.SbmlModel.Species;
import org.costate.exchange.internal.translation.Variable.Role;

/** Decides what gives each quantity of an SBML model its values, and refuses one that is given them twice. */
final class Roles {
    private final SbmlModel model;
    private final Set<String> reacting = new HashSet<>();
    private final Set<String> assigned = new HashSet<>();
    private final Map<String, Formula> algebraic;
    private final Set<String> varyingDefinitions;

    Roles(SbmlModel model, Set<String> assignedElsewhere) {
        this.model = model;
        assigned.addAll(assignedElsewhere);
        for (Reaction reaction : model.reactions()) {
            reaction.participants()
                    .map(Participant::species)
                    .filter(id -> reaction.rate() != null && !species(id).boundary())
                    .forEach(reacting::add);
        }
        model.events()
                .forEach(event -> event.assignments().keySet().forEach(id -> {
                    requireAssignable(id, event.origin());
                    assigned.add(id);
                }));
        model.initialAssignments().forEach((id, formula) -> requireAssignable(id, formula.origin()));
        model.rateRules().forEach((id, rule) -> requireAssignable(id, rule.origin()));
        Stream.of(model.rateRules(), model.assignmentRules())
                .forEach(rules -> rules.forEach((id, rule) -> {
                    requireQuantity(id, rule.origin());
                    if (reacting.contains(id)) {
                        throw rule.origin()
                                .error(
                                        "reactions change this species too; set its boundaryCondition, or remove the rule");
                    }
                }));
        algebraic = AlgebraicRules.match(model.algebraicRules(), candidates());
        Set<String> reactions = model.reactions().stream().map(Reaction::id).collect(Collectors.toSet());
        varyingDefinitions = Dependents.of(
                model.definitions(),
                Dependents.naming(id -> reactions.contains(id) || mayVaryItself(id))
                        .or(MathTerm.TIME::equals));
    }

    /** Returns what an algebraic rule may determine. Where the choice is open, what has no value comes first. */
    private List<String> candidates() {
        return model.quantities().values().stream()
                .filter(quantity -> !quantity.constant() && of(quantity.id(), Map.of()) == Role.CONSTANT)
                .map(Quantity::id)
                .sorted(Comparator.comparing(id -> model.initialValue(id).isPresent()))
                .toList();
    }

    private void requireQuantity(String id, Origin origin) {
        if (!model.quantities().containsKey(id)) {
            throw origin.error(
                    "the model has no compartment, species or parameter `" + id + "`; add it, or name another");
        }
    }

    private void requireAssignable(String id, Origin origin) {
        requireQuantity(id, origin);
        if (model.assignmentRules().containsKey(id)) {
            throw origin.error("an assignment rule sets `" + id + "` at all times; remove that, or this");
        }
    }

    Species species(String id) {
        return Objects.requireNonNull(
                Objects.requireNonNull(model.quantities().get(id)).species());
    }

    Map<String, Formula> algebraic() {
        return algebraic;
    }

    /** Returns the role of a quantity; for a species that {@link #needsAmount}, that of its amount. */
    Role of(String id) {
        return of(id, algebraic);
    }

    private Role of(String id, Map<String, Formula> unknowns) {
        if (model.assignmentRules().containsKey(id)) {
            return Role.DEFINITION;
        } else if (model.rateRules().containsKey(id) || reacting.contains(id) || assigned.contains(id)) {
            return Role.STATE;
        }
        return unknowns.containsKey(id) ? Role.ALGEBRAIC : Role.CONSTANT;
    }

    /** Tells whether a quantity is a concentration that follows from a conserved amount and a size that may change. */
    boolean needsAmount(Quantity quantity) {
        Species species = quantity.species();
        String id = quantity.id();
        return species != null
                && !species.idIsAmount()
                && !model.assignmentRules().containsKey(id)
                && !model.rateRules().containsKey(id)
                && !algebraic.containsKey(id)
                && (mayVaryItself(species.compartment()) || varyingDefinitions.contains(species.compartment()));
    }

    /** Any species counts, since even a constant one changes its concentration with its compartment. */
    private boolean mayVaryItself(String id) {
        Quantity quantity = model.quantities().get(id);
        return quantity != null && (quantity.species() != null || of(id) == Role.STATE || of(id) == Role.ALGEBRAIC);
    }
}
