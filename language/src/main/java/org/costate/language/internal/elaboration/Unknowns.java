package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.model.ParameterSlot.Role;
import org.costate.core.internal.model.UnknownFunction;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Expression.Range;
import org.costate.language.internal.syntax.Limits;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Tape;

/** Reads the starts, bounds and options of everything that is not known exactly. */
final class Unknowns {
    private static final List<String> PENALTIES = List.of("penalty l2", "penalty h1", "penalty h2");

    private final Graph graph;
    private final Evaluator evaluator;
    private final List<ParameterSlot> slots = new ArrayList<>();
    private final List<UnknownFunction> functions = new ArrayList<>();
    private final List<Integer> bounds = new ArrayList<>();

    Unknowns(Graph graph, Evaluator evaluator) {
        this.graph = graph;
        this.evaluator = evaluator;
    }

    List<ParameterSlot> slots() {
        return List.copyOf(slots);
    }

    List<UnknownFunction> functions() {
        return List.copyOf(functions);
    }

    Tape ranges() {
        return graph.tape(bounds.stream().mapToInt(Integer::intValue).toArray());
    }

    /** Adds the next slot of the parameter port. */
    void addSlot(Symbol symbol, String name) {
        int[] ends = ends(symbol);
        slots.add(slot(symbol, name, ends));
        bounds.add(ends[0]);
        bounds.add(ends[1]);
    }

    void addFunction(Symbol symbol) {
        int knots = symbol.statement
                .option("knots")
                .map(option -> knots(option, symbol.scope))
                .orElse(0);
        List<UnknownFunction.Penalty> penalties = new ArrayList<>();
        for (String name : PENALTIES) {
            symbol.statement
                    .option(name)
                    .ifPresent(option -> penalties.add(
                            new UnknownFunction.Penalty(PENALTIES.indexOf(name), weight(option, symbol.scope))));
        }
        functions.add(new UnknownFunction(slot(symbol, symbol.name, ends(symbol)), knots, List.copyOf(penalties)));
    }

    private int knots(Statement.Option option, Scope scope) {
        int knots = evaluator.integer(option.arguments().get(0), scope);
        if (knots < 2 || knots > Limits.ELEMENTS) {
            throw new Mistake(option.at(), "found " + knots + " knots; give from 2 to " + Limits.ELEMENTS);
        }
        return knots;
    }

    private OptionalDouble weight(Statement.Option option, Scope scope) {
        if (option.arguments().isEmpty()) {
            return OptionalDouble.empty();
        }
        double weight = graph.value(evaluator.number(option.arguments().get(0), scope, Place.NUMBER));
        if (!(weight >= 0 && Double.isFinite(weight))) {
            throw new Mistake(option.at(), "this penalty's weight is " + weight + "; give a positive one, or `auto`");
        }
        return OptionalDouble.of(weight);
    }

    private int[] ends(Symbol symbol) {
        Range range = symbol.statement.range();
        if (range == null) {
            return new int[] {graph.constant(Double.NEGATIVE_INFINITY), graph.constant(Double.POSITIVE_INFINITY)};
        }
        return new int[] {
            evaluator.number(range.lower(), symbol.scope, Place.NUMBER),
            evaluator.number(range.upper(), symbol.scope, Place.NUMBER)
        };
    }

    private ParameterSlot slot(Symbol symbol, String name, int[] ends) {
        Statement statement = symbol.statement;
        boolean isConstant = symbol.kind() == Statement.Kind.CONSTANT;
        double lower = graph.value(ends[0]);
        double upper = graph.value(ends[1]);
        if (isConstant && !Double.isFinite(upper - lower)) {
            throw new Mistake(statement.at(), "a constant's range must be finite; bound it, or make it a parameter");
        }
        Expression formula = statement.formula();
        int start =
                formula == null ? -1 : evaluator.number(formula, symbol.scope, isConstant ? Place.NUMBER : Place.START);
        boolean fromData = start >= 0 && !graph.isConstant(start);
        try {
            Parameter parameter = start >= 0 && !fromData
                    ? Parameter.of(name, graph.value(start), lower, upper)
                    : isConstant
                            ? Parameter.of(name, lower / 2 + upper / 2, lower, upper)
                            : Parameter.between(name, lower, upper);
            return new ParameterSlot(
                    statement.has("log") ? parameter.withLogScale() : parameter,
                    isConstant ? Role.UNCERTAIN : Role.UNKNOWN,
                    statement.has("per experiment"),
                    symbol.line(),
                    fromData ? graph.tape(start) : null,
                    null,
                    null);
        } catch (InputException refusal) {
            throw new Mistake(formula == null ? statement.at() : formula.at(), String.valueOf(refusal.getMessage()));
        }
    }
}
