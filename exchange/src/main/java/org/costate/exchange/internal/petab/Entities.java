package org.costate.exchange.internal.petab;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.core.internal.text.Excerpts;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.sbml.SbmlModel.Quantity;
import org.costate.exchange.internal.translation.Translation;

/** The ids of a problem: those of its model, of its parameter table and of its mapping table. */
final class Entities {
    private final SbmlModel model;
    private final Map<String, ParameterRow> parameters;
    private final Set<String> constants = new HashSet<>();
    private final Set<String> determined = new HashSet<>();
    private final Map<String, String> aliases = new HashMap<>();

    /** The ids that formulas may use, which those added by the translation are not. */
    private final Set<String> known = new LinkedHashSet<>();

    private final Set<String> taken;

    /**
     * Puts the parameter table into a model.
     *
     * @param otherIds what no added id may be called
     */
    Entities(SbmlModel model, Map<String, ParameterRow> parameters, List<TsvRow> mapping, Set<String> otherIds) {
        this.model = model;
        this.parameters = parameters;
        Translation asWritten = new Translation(model, Set.of());
        model.quantities().keySet().stream().filter(asWritten::isConstant).forEach(constants::add);
        model.quantities().keySet().stream().filter(asWritten::isDetermined).forEach(determined::add);
        mapping.forEach(this::addAlias);
        parameters.values().forEach(this::addParameter);
        known.addAll(model.ids());
        known.removeAll(model.functions().keySet());
        taken = new HashSet<>(model.ids());
        taken.addAll(otherIds);
    }

    private void addAlias(TsvRow row) {
        String alias = row.id("petabEntityId");
        String id = row.text("modelEntityId");
        if (id.isEmpty() || id.equals(alias)) {
            return;
        }
        String meant = id.contains(".") ? localParameter(id) : id;
        if (!model.quantities().containsKey(meant)) {
            throw row.unknown(id, "the model", model.quantities().keySet());
        } else if (model.ids().contains(alias) || aliases.containsValue(meant) || aliases.put(alias, meant) != null) {
            throw row.error(
                    alias + " or " + Excerpts.shorten(id) + " has another meaning already; rename or remove one");
        }
    }

    /** Finds {@code reaction.parameter}, which the SBML reader calls {@code reaction_parameter}, with a number if it must. */
    private String localParameter(String dotted) {
        List<String> found = model.reactions().stream()
                .filter(reaction -> dotted.startsWith(reaction.id() + "."))
                .flatMap(reaction -> Stream.ofNullable(reaction.rate()))
                .flatMap(rate -> rate.names().stream())
                .filter(id -> id.matches(Pattern.quote(dotted.replace('.', '_')) + "(_\\d+)?"))
                .toList();
        return found.size() == 1 ? found.get(0) : dotted;
    }

    private void addParameter(ParameterRow parameter) {
        String id = parameter.id();
        String meant = resolve(id);
        Quantity old = model.quantities().get(meant);
        boolean isInModel = old != null || model.functions().containsKey(id) || isReaction(id);
        if (isInModel && (old == null || old.species() != null || !constants.contains(meant))) {
            throw parameter
                    .row()
                    .error(id + " is no constant parameter of the model; list a parameter of its own here,"
                            + " and assign that in the condition table");
        }
        Origin origin = parameter.row().origin();
        MathTerm value = MathTerm.number(Double.isNaN(parameter.nominal()) ? 1 : parameter.nominal());
        String name = parameter.row().text("parameterName");
        String note = name.isEmpty() || name.equals(id) ? (old == null ? "" : old.note()) : name;
        model.quantities()
                .put(
                        id,
                        new Quantity(
                                id,
                                old == null ? SbmlModel.Kind.PARAMETER : old.kind(),
                                note,
                                value,
                                true,
                                null,
                                origin));
        model.initialAssignments().remove(id);
        constants.add(id);
        if (!meant.equals(id)) {
            model.initialAssignments().put(meant, new Formula(MathTerm.name(id), origin));
        }
    }

    private boolean isReaction(String id) {
        return model.reactions().stream().anyMatch(reaction -> reaction.id().equals(id));
    }

    SbmlModel model() {
        return model;
    }

    private String resolve(String id) {
        return aliases.getOrDefault(id, id);
    }

    boolean has(String id) {
        return known.contains(resolve(id));
    }

    /** Tells whether neither a rule, a reaction nor an event of the model changes a quantity. */
    boolean isConstant(String id) {
        return constants.contains(id);
    }

    /** Returns the species of a compartment whose ids stand for concentrations, and which can be assigned. */
    List<String> concentrationsIn(String compartment) {
        return model.quantities().values().stream()
                .filter(quantity -> quantity.species() != null
                        && !quantity.species().idIsAmount()
                        && quantity.species().compartment().equals(compartment)
                        && !determined.contains(quantity.id()))
                .map(Quantity::id)
                .toList();
    }

    /** Returns what an id means in a formula. */
    MathTerm symbol(String id, TsvRow row) {
        if (has(id)) {
            return MathTerm.name(resolve(id));
        } else if (id.equals("time")) {
            return MathTerm.TIME;
        }
        throw row.unknown(id, "the model or the parameter table", known);
    }

    /** Returns the model's id for the target of a condition. */
    String target(String id, TsvRow row) {
        String meant = resolve(id);
        if (parameters.containsKey(id) || parameters.containsKey(meant)) {
            throw row.error(id + " is set here and in the parameter table; keep one");
        } else if (!known.contains(meant) || !model.quantities().containsKey(meant)) {
            throw row.unknown(id, "the model", known);
        } else if (determined.contains(meant)) {
            throw row.error("a rule of the model sets " + id + " at all times; change what that rule reads");
        }
        return meant;
    }

    /** Makes a condition's target of an id that only formulas of the tables know, such as an observable's offset. */
    void admit(String id, TsvRow row) {
        if (!model.ids().contains(id)) {
            model.quantities().put(id, Quantity.parameter(id, null, row.origin()));
            known.add(id);
            taken.add(id);
            constants.add(id);
        }
    }

    /** Adds a constant to the model, for a statement to declare, and returns its id. */
    String add(String wanted, Origin origin) {
        String id = wanted;
        for (int count = 2; !taken.add(id); count++) {
            id = wanted + "_" + count;
        }
        model.quantities().put(id, Quantity.parameter(id, MathTerm.ONE, origin));
        return id;
    }
}
