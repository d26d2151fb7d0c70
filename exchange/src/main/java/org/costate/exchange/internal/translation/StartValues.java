package org.costate.exchange.internal.translation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.costate.exchange.internal.math.MathTerm;
import org.costate.exchange.internal.math.MathTerm.Kind;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.costate.exchange.internal.translation.Variable.Role;
import org.jspecify.annotations.Nullable;

/**
 * Writes values at the start. In SBML they may read any other value at that instant, and in the model language only what
 * never changes, so each such value gets a name of its own: {@code S_0} for {@code S}. They also hold before the start,
 * where a delay looks. One that depends on the time is therefore a function of it.
 */
final class StartValues {
    private final VariableTable variables;
    private final NameTable names;
    private final Set<String> timed;

    /** What a delay must not take as level before the start: what has a timed initial value, and definitions that read it. */
    private final Set<String> withHistory;

    private final Map<String, String> ids = new LinkedHashMap<>();
    private final Deque<String> waiting = new ArrayDeque<>();
    private MathTerm first = MathTerm.ZERO;

    /** The value of a variable at the start; if it is timed, at the instant that its argument names. */
    record Named(String id, @Nullable String argument, Formula formula) {}

    StartValues(VariableTable variables, NameTable names) {
        this.variables = variables;
        this.names = names;
        Map<String, MathTerm> initial = new HashMap<>();
        Map<String, MathTerm> definitions = new HashMap<>();
        for (Variable variable : variables.all().values()) {
            variable.atStart().ifPresent(formula -> initial.put(variable.id, formula.term()));
            if (variable.role == Role.DEFINITION && variable.formula != null) {
                definitions.put(variable.id, variable.formula.term());
            }
        }
        timed = Dependents.of(initial, MathTerm.TIME::equals);
        Set<String> states = timed.stream()
                .filter(id -> !definitions.containsKey(id) || variables.get(id).initial != null)
                .collect(Collectors.toSet());
        withHistory = Dependents.of(definitions, Dependents.naming(states::contains));
        withHistory.addAll(states);
    }

    void setInstant(MathTerm instant) {
        first = instant;
    }

    MathTerm instant() {
        return first;
    }

    /** Returns the value that a formula has at the start. */
    MathTerm of(MathTerm term) {
        return at(term, first);
    }

    /** Returns the name of a state's value at the start if another value has read it, so that it stands only once. */
    Optional<MathTerm> nameOf(String id) {
        return ids.containsKey(id) ? Optional.of(of(MathTerm.name(id))) : Optional.empty();
    }

    /** Returns a formula whose delays find the values from before the start. */
    MathTerm withHistory(MathTerm term) {
        MathTerm inner = term.mapOperands(this::withHistory);
        if (!term.is(Kind.BUILT_IN, "delay")
                || Collections.disjoint(term.operands().get(0).names(), withHistory)) {
            return inner;
        }
        MathTerm then = MathTerm.TIME.minus(inner.operands().get(1));
        return MathTerm.builtIn(
                "if", MathTerm.operator("<", then, first), at(term.operands().get(0), then), inner);
    }

    private MathTerm at(MathTerm term, MathTerm instant) {
        if (term.equals(MathTerm.TIME)) {
            return instant;
        } else if (term.is(Kind.BUILT_IN, "delay")) {
            return at(term.operands().get(0), instant.minus(at(term.operands().get(1), instant)));
        } else if (term.kind() != Kind.NAME || isLevel(term.text(), instant)) {
            return term.mapOperands(operand -> at(operand, instant));
        }
        String id = ids.computeIfAbsent(term.text(), wanted -> {
            waiting.add(wanted);
            return names.fresh(wanted + "_0");
        });
        return timed.contains(term.text()) ? MathTerm.call(id, List.of(instant)) : MathTerm.name(id);
    }

    /** Tells whether a variable can stand for its own value at an instant that is no later than the start. */
    private boolean isLevel(String id, MathTerm instant) {
        return variables.get(id).role == Role.CONSTANT && (instant.equals(first) || !timed.contains(id));
    }

    /** Returns all the values that were read so far and not yet taken, with those that they read in turn. */
    List<Named> takeNamed() {
        List<Named> named = new ArrayList<>();
        String argument = timed.isEmpty() ? "" : names.fresh("instant");
        while (!waiting.isEmpty()) {
            Variable variable = variables.get(waiting.remove());
            Formula formula = variable.atStart()
                    .orElseThrow(() -> variable.role == Role.ALGEBRAIC
                            ? variable.origin.error(
                                    "an initial value reads this, and its algebraic rule cannot be solved for it directly; write that rule as an assignment rule")
                            : variable.lacksValue());
            boolean isTimed = timed.contains(variable.id);
            MathTerm value =
                    formula.origin().placing(() -> at(formula.term(), isTimed ? MathTerm.name(argument) : first));
            named.add(new Named(
                    Objects.requireNonNull(ids.get(variable.id)),
                    isTimed ? argument : null,
                    new Formula(value, formula.origin())));
        }
        return named;
    }
}
