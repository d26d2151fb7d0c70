package org.costate.exchange.internal.translation;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Spelling;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.math.UnplacedException;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.sbml.SbmlModel.Quantity;
import org.costate.exchange.internal.sbml.SbmlModel.Reaction;
import org.costate.exchange.internal.sbml.SbmlModel.Species;
import org.costate.exchange.internal.translation.Variable.Role;
import org.jspecify.annotations.Nullable;

/**
 * Makes variables of the quantities of an SBML model. A species is kept as what its id stands for. Only where its
 * compartment may change size is its amount kept, and its concentration defined from that.
 */
final class VariableTable {
    private final SbmlModel model;
    private final Roles roles;
    private final NameTable names;
    private final Map<String, Variable> all = new LinkedHashMap<>();

    /** The id of the amount, for each species that has one beside its concentration. */
    private final Map<String, String> amounts = new HashMap<>();

    VariableTable(SbmlModel model, Roles roles, NameTable names) {
        this.model = model;
        this.roles = roles;
        this.names = names;
        model.quantities().values().forEach(this::add);
        for (Reaction reaction : model.reactions()) {
            Variable rate = add(reaction.id(), Role.DEFINITION, reaction.note(), reaction.origin());
            rate.formula = reaction.rate() == null ? null : new Formula(reaction.rate(), reaction.origin());
        }
    }

    Map<String, Variable> all() {
        return all;
    }

    Variable get(String id) {
        Variable variable = all.get(id);
        if (variable == null) {
            throw new UnplacedException("nothing with a value has the id `" + Excerpts.shorten(id) + "`; "
                    + Spelling.nearest(id, all.keySet())
                            .map(near -> "did you mean `" + near + "`?")
                            .orElse("name a species, parameter, compartment or reaction"));
        }
        return variable;
    }

    Variable add(String id, Role role, String note, Origin origin) {
        Variable variable = new Variable(id, role, note, origin);
        all.put(id, variable);
        return variable;
    }

    Optional<Species> species(String id) {
        return Optional.ofNullable(model.quantities().get(id)).map(Quantity::species);
    }

    /** Returns the id of the variable that reactions and events change, for that of a quantity. */
    String kept(String id) {
        return amounts.getOrDefault(id, id);
    }

    /** Returns what turns the kept variable of a quantity into an amount: the size of its compartment, or 1. */
    MathTerm keptSize(String id) {
        return amounts.containsKey(id) ? MathTerm.ONE : size(id);
    }

    /** Returns what turns the value of an id into an amount: the size of its compartment, or 1. */
    MathTerm size(String id) {
        return species(id)
                .filter(species -> !species.idIsAmount())
                .map(species -> MathTerm.name(species.compartment()))
                .orElse(MathTerm.ONE);
    }

    private void add(Quantity quantity) {
        String id = quantity.id();
        Formula initial = model.initialValue(id).orElse(null);
        if (roles.needsAmount(quantity)) {
            addWithAmount(quantity, initial);
            return;
        }
        Variable variable = add(id, roles.of(id), quantity.note(), quantity.origin());
        variable.formula = model.assignmentRules().getOrDefault(id, initial);
        variable.rate = model.rateRules().get(id);
        if (variable.role == Role.ALGEBRAIC && !model.initialAssignments().containsKey(id)) {
            // A guess that reads no size cannot depend on an unknown.
            variable.formula =
                    new Formula(Objects.requireNonNullElse(quantity.value(), MathTerm.ONE), quantity.origin());
        }
    }

    private void addWithAmount(Quantity quantity, @Nullable Formula concentration) {
        String id = quantity.id();
        Origin origin = quantity.origin();
        Variable amount = add(names.fresh(id + "_amount"), roles.of(id), "", origin);
        amounts.put(id, amount.id);
        if (roles.species(id).valueIsAmount()
                && quantity.value() != null
                && !model.initialAssignments().containsKey(id)) {
            amount.formula = new Formula(quantity.value(), origin);
        } else if (concentration != null) {
            amount.formula = new Formula(MathTerm.name(id).times(size(id)), concentration.origin());
        }
        Variable variable = add(id, Role.DEFINITION, quantity.note(), origin);
        variable.formula = new Formula(MathTerm.name(amount.id).over(size(id)), origin);
        variable.initial = concentration;
    }
}
