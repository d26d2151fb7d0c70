package org.costate.language.internal.elaboration;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.costate.core.internal.model.GivenValue;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Mistake;
import org.costate.tape.internal.graph.Graph;
import org.jspecify.annotations.Nullable;

/** Reads the initial instant, and each state's value and spread at it. */
final class InitialValues {
    private final Graph graph;
    private final Evaluator evaluator;
    private final Overrides overrides;

    private @Nullable Symbol firstRead;
    private int instant = -1;
    private String label = "start";

    InitialValues(Graph graph, Evaluator evaluator, Overrides overrides) {
        this.graph = graph;
        this.evaluator = evaluator;
        this.overrides = overrides;
    }

    static boolean isUnknown(Symbol state) {
        return state.statement.range() != null;
    }

    /** Returns the node of the instant, or -1 for {@code start}. */
    int instant() {
        return instant;
    }

    /** Reads the instant that a state names, which must be that of the others. */
    void readInstant(Symbol state) {
        Expression formula = Objects.requireNonNull(state.statement.left());
        boolean isStart =
                formula instanceof Expression.Reference && formula.at().is("start");
        boolean isOwn = !isStart && isPerExperiment(formula, state.scope);
        int node = isStart ? -1 : evaluator.number(formula, state.scope, isOwn ? Place.SETUP : Place.NUMBER);
        if (node >= 0 && !isOwn && !Double.isFinite(graph.value(node))) {
            throw new Mistake(
                    formula.at(), "the initial instant is " + graph.value(node) + "; give a number, or `start`");
        }
        String named = isStart || isOwn
                ? formula.at().text()
                : BigDecimal.valueOf(graph.value(node)).stripTrailingZeros().toPlainString();
        if (firstRead == null) {
            firstRead = state;
            instant = node;
            label = named;
        } else if (!named.equals(label)) {
            throw new Mistake(
                    formula.at(),
                    "this initial value is at " + named + ", and that on line " + firstRead.line() + " is at " + label
                            + "; name the same instant for all states");
        }
    }

    /** Returns the name of a state's initial value, such as {@code x(0)}. */
    String nameOf(Symbol state) {
        return state.name + "(" + label + ")";
    }

    private boolean isPerExperiment(Expression formula, Scope scope) {
        return formula instanceof Expression.Reference name
                && name.indices().isEmpty()
                && scope.find(name.name()).isEmpty()
                && evaluator.symbols().declares(name.name())
                && evaluator.find(name, scope).isPerExperiment();
    }

    /** Returns the node of an initial value that is no unknown of its own. */
    int knownValue(Symbol state) {
        for (String option : List.of("log", "per experiment", "prior")) {
            if (state.statement.has(option)) {
                throw new Mistake(
                        state.statement.at(),
                        "`" + option + "` is for an unknown initial value; add bounds, `in [lo, hi]`");
            }
        }
        String at = "(" + label + ")";
        Optional<GivenValue> given =
                overrides.take(state.name + at, state.name + "(start)", state.base() + at, state.base() + "(start)");
        return given.isPresent()
                ? given.get().node(graph)
                : evaluator.number(state.statement.requiredFormula(), state.scope, Place.INITIAL_VALUE);
    }

    /** Returns the node of an algebraic unknown's first guess. */
    int guess(Symbol unknown) {
        Expression formula = unknown.statement.formula();
        if (formula == null) {
            throw new Mistake(
                    unknown.statement.at(),
                    "an algebraic unknown needs a first guess; write `algebraic " + unknown.name + " = 1`");
        }
        Optional<GivenValue> given = overrides.take(unknown.name, unknown.base());
        return given.isPresent()
                ? given.get().node(graph)
                : evaluator.number(formula, unknown.scope, Place.INITIAL_VALUE);
    }

    int spread(Symbol state) {
        int spread = evaluator.option(state.statement, "sd", state.scope, Place.SPREAD);
        return spread < 0 ? graph.zero() : spread;
    }
}
