package org.costate.exchange.internal.translation;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.sbml.SbmlModel;
import org.costate.exchange.internal.sbml.SbmlModel.Firing;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.sbml.SbmlModel.Quantity;

/** Says the same model in other words, where the engine could not take it as it stands. */
final class Rewrites {
    /** Each rule is checked for a circle through the whole model, so a large system stays with the algebraic solver. */
    private static final int MOST_SOLVED = 100;

    private Rewrites() {}

    /** Returns a rewritten copy of a model. */
    static SbmlModel of(SbmlModel given, Set<String> assigned, NameTable names) {
        SbmlModel model = given.copy();
        Roles roles = new Roles(model, assigned);
        if (roles.algebraic().size() <= MOST_SOLVED) {
            roles.algebraic().forEach((id, rule) -> solve(model, id, rule));
        }
        for (int i = 0; i < given.events().size(); i++) {
            SbmlModel.Event event = model.events().get(i);
            if (event.firing().earlyValues()
                    && event.assignments().keySet().stream().anyMatch(id -> readsLateSize(given, roles, event, id))) {
                model.events().set(i, deferred(model, event, names));
            }
        }
        return model;
    }

    /** Makes an assignment rule of an algebraic one if it can. Initial values and lags may then read what it sets. */
    private static void solve(SbmlModel model, String id, Formula rule) {
        Optional<MathTerm> solved = rule.origin().placing(() -> AlgebraicRules.solve(rule.term(), id));
        if (solved.isEmpty()) {
            return;
        }
        Map<String, MathTerm> reads = model.definitions();
        reads.put(id, solved.get());
        model.reactions()
                .forEach(reaction ->
                        reads.put(reaction.id(), Objects.requireNonNullElse(reaction.rate(), MathTerm.ZERO)));
        model.quantities()
                .forEach((other, quantity) -> Optional.ofNullable(quantity.species())
                        .ifPresent(species -> reads.putIfAbsent(other, MathTerm.name(species.compartment()))));
        if (!Dependents.of(reads, Dependents.naming(id::equals).or(part -> part.is(MathTerm.Kind.BUILT_IN, "rateOf")))
                .contains(id)) {
            model.algebraicRules().remove(rule);
            model.initialAssignments().remove(id);
            model.assignmentRules().put(id, new Formula(solved.get(), rule.origin()));
        }
    }

    /** Tells whether an assignment needs an amount or a size that may change between the trigger and the assignments. */
    private static boolean readsLateSize(SbmlModel model, Roles roles, SbmlModel.Event event, String id) {
        Quantity quantity = Objects.requireNonNull(model.quantities().get(id));
        boolean needsSize = roles.needsAmount(quantity)
                || model.rateRules().keySet().stream()
                        .map(ruled -> Objects.requireNonNull(model.quantities().get(ruled))
                                .species())
                        .anyMatch(species -> species != null
                                && !species.idIsAmount()
                                && species.compartment().equals(id));
        return needsSize && (event.firing().delay() != null || model.events().size() > 1);
    }

    /** Returns an event that only notes its early values, and adds one that assigns them at once when it has run. */
    private static SbmlModel.Event deferred(SbmlModel model, SbmlModel.Event event, NameTable names) {
        Map<String, MathTerm> noting = new LinkedHashMap<>();
        Map<String, MathTerm> assigning = new LinkedHashMap<>();
        Function<String, String> held = wanted -> {
            String id = names.fresh(wanted);
            model.quantities().put(id, Quantity.parameter(id, MathTerm.ZERO, event.origin()));
            return id;
        };
        event.assignments().forEach((id, value) -> {
            String next = held.apply(id + "_next");
            noting.put(next, value);
            assigning.put(id, MathTerm.name(next));
        });
        String due = held.apply("due");
        noting.put(due, MathTerm.ONE);
        assigning.put(due, MathTerm.ZERO);
        MathTerm trigger = MathTerm.operator(">", MathTerm.name(due), MathTerm.number(0.5));
        Firing atOnce = new Firing(trigger, null, MathTerm.number(Double.POSITIVE_INFINITY), false, true, false);
        model.events().add(new SbmlModel.Event(event.note(), atOnce, assigning, event.origin()));
        return new SbmlModel.Event(event.note(), event.firing(), noting, event.origin());
    }
}
