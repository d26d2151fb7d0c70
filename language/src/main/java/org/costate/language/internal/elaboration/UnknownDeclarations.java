package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.model.ParameterSlot.Role;
import org.costate.core.internal.model.Prior;
import org.costate.core.internal.model.UnknownFunction;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Expression.Range;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.ModelLimits;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.tape.internal.graph.Graph;

/** Reads the starts, bounds and options of everything that is not known exactly. */
final class UnknownDeclarations {
    private static final List<String> PENALTIES = List.of("penalty l2", "penalty h1", "penalty h2");

    private final Graph graph;
    private final Evaluator evaluator;
    private final List<ParameterSlot> slots = new ArrayList<>();
    private final List<UnknownFunction> functions = new ArrayList<>();
    private final List<Integer> bounds = new ArrayList<>();
    /** The node of each slot's start, and of each function's; -1 where the text gives none. */
    private final List<Integer> slotStarts = new ArrayList<>();

    private final List<Integer> functionStarts = new ArrayList<>();

    UnknownDeclarations(Graph graph, Evaluator evaluator) {
        this.graph = graph;
        this.evaluator = evaluator;
    }

    /** Returns the slots, as yet without the tapes of their starts. */
    List<ParameterSlot> slots() {
        return List.copyOf(slots);
    }

    List<Integer> bounds() {
        return bounds;
    }

    void define(ModelDefinition.Draft draft, Linker linker) {
        draft.slots = IntStream.range(0, slots.size())
                .mapToObj(i -> withStart(slots.get(i), slotStarts.get(i), linker))
                .toList();
        draft.functions = IntStream.range(0, functions.size())
                .mapToObj(i ->
                        functions.get(i).withSlot(withStart(functions.get(i).slot(), functionStarts.get(i), linker)))
                .toList();
    }

    private ParameterSlot withStart(ParameterSlot slot, int start, Linker linker) {
        boolean fromData = start >= 0 && !graph.isConstant(start);
        return new ParameterSlot(
                slot.parameter(),
                slot.role(),
                slot.perExperiment(),
                slot.line(),
                fromData ? linker.tape(start) : null,
                fromData ? null : linker.optional(start),
                slot.prior());
    }

    /** Adds the next slot of the parameter port. */
    void addSlot(Symbol symbol, String name) {
        int[] ends = ends(symbol);
        slots.add(slot(symbol, name, ends, slotStarts));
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
        functions.add(new UnknownFunction(
                slot(symbol, symbol.name, ends(symbol), functionStarts), knots, List.copyOf(penalties)));
    }

    private int knots(Statement.Clause option, Scope scope) {
        int knots = evaluator.integer(option.argument(0), scope);
        if (knots < 2 || knots > ModelLimits.ELEMENTS) {
            throw new Mistake(option.at(), "found " + knots + " knots; give from 2 to " + ModelLimits.ELEMENTS);
        }
        return knots;
    }

    private OptionalDouble weight(Statement.Clause option, Scope scope) {
        if (option.arguments().isEmpty()) {
            return OptionalDouble.empty();
        }
        double weight = graph.value(evaluator.number(option.argument(0), scope, Place.NUMBER));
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

    private ParameterSlot slot(Symbol symbol, String name, int[] ends, List<Integer> starts) {
        Statement statement = symbol.statement;
        boolean isConstant = symbol.kind() == StatementKind.CONSTANT;
        double lower = graph.value(ends[0]);
        double upper = graph.value(ends[1]);
        if (isConstant && symbol.isPerExperiment()) {
            throw new Mistake(statement.at(), "a constant per experiment has one value in each; leave out its range");
        }
        if (isConstant && !Double.isFinite(upper - lower)) {
            throw new Mistake(statement.at(), "a constant's range must be finite; bound it, or make it a parameter");
        }
        Expression formula = statement.formula();
        int start =
                formula == null ? -1 : evaluator.number(formula, symbol.scope, isConstant ? Place.NUMBER : Place.START);
        boolean fromData = start >= 0 && !graph.isConstant(start);
        starts.add(start);
        Prior prior = statement
                .option("prior")
                .map(option -> PriorOption.read(evaluator, option, symbol.scope))
                .orElse(null);
        try {
            Parameter parameter = start >= 0 && !fromData
                    ? Parameter.of(name, graph.value(start), lower, upper)
                    : isConstant
                            ? Parameter.of(name, lower / 2 + upper / 2, lower, upper)
                            : Parameter.between(name, lower, upper);
            return new ParameterSlot(
                    statement.has("log") ? parameter.withLogScale() : parameter,
                    isConstant ? Role.UNCERTAIN : Role.UNKNOWN,
                    symbol.isPerExperiment(),
                    symbol.line(),
                    null,
                    null,
                    prior);
        } catch (InputException refusal) {
            throw new Mistake(formula == null ? statement.at() : formula.at(), refusal);
        }
    }
}
