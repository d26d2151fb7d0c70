package org.costate.language.internal.elaboration;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Limits;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.Program;
import org.costate.language.internal.syntax.Statement.Kind;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/**
 * Turns formulas into nodes of one graph. Until the equations are solved, the derivative of state i is a load of
 * element i of {@link Port#SEED}.
 */
final class Evaluator {
    private final Graph graph;
    private final Overrides overrides;
    private final Operators operators;
    private final Symbols symbols;
    private final Definitions definitions;
    private final Map<Token, Integer> literals = new HashMap<>();
    private final FirstValues firsts = new FirstValues();

    private Place place = Place.NUMBER;
    private int uses;
    private int depth;
    private int work;

    Evaluator(Graph graph, Program program, Overrides overrides, Mistakes mistakes) {
        this.graph = graph;
        this.overrides = overrides;
        operators = new Operators(graph);
        symbols = new Symbols(program, mistakes, this);
        definitions = new Definitions(mistakes, this::define);
    }

    Symbols symbols() {
        return symbols;
    }

    FirstValues firsts() {
        return firsts;
    }

    /** Returns the node of a formula that stands for a number. */
    int number(Expression formula, Scope scope, Place where) {
        Place outer = place;
        place = where;
        try {
            return operators.number(evaluate(formula, scope));
        } finally {
            place = outer;
        }
    }

    int integer(Expression formula, Scope scope) {
        double value = operators.settled(number(formula, scope, Place.INDEX), formula.at());
        double nearest = Math.rint(value);
        // 0.3/0.1 is meant to be 3.
        if (!(Math.abs(value - nearest) <= 1e-9 && Math.abs(nearest) < Integer.MAX_VALUE)) {
            throw new Mistake(formula.at(), "this is " + value + ", where a whole number of ordinary size is needed");
        }
        return (int) nearest;
    }

    int[] indices(Reference reference, Scope scope) {
        int[] indices = new int[reference.indices().size()];
        for (int i = 0; i < indices.length; i++) {
            indices[i] = integer(reference.indices().get(i), scope);
        }
        return indices;
    }

    /** Runs an action for every value of nested loops. */
    void forEach(List<Loop> loops, Scope scope, Consumer<Scope> action) {
        if (loops.isEmpty()) {
            action.accept(scope);
            return;
        }
        Loop loop = loops.get(0);
        int from = integer(loop.from(), scope);
        int to = integer(loop.to(), scope);
        if ((long) to - from >= Limits.ELEMENTS) {
            throw new Mistake(loop.at(), "this range has more than " + Limits.ELEMENTS + " elements; shorten it");
        }
        for (int value = from; value <= to; value++) {
            countWork(loop.at());
            forEach(loops.subList(1, loops.size()), scope.with(loop.variable(), value), action);
        }
    }

    /** Makes sure that a definition or a constant has its node, so that one which nothing uses is checked too. */
    void resolve(Symbol symbol) {
        definitions.resolve(symbol, depth > Limits.NESTING);
    }

    Symbol find(Reference reference, Scope scope) {
        int[] indices = indices(reference, scope);
        return definitions.withoutUnwinding(() -> symbols.find(reference, indices));
    }

    private void define(Symbol symbol) {
        Expression formula = symbol.statement.formula();
        boolean isConstant = symbol.kind() == Kind.CONSTANT;
        OptionalDouble given = isConstant ? overrides.take(symbol.name, symbol.base()) : OptionalDouble.empty();
        if (given.isPresent()) {
            symbol.node = Literals.of(graph, given.getAsDouble());
        } else if (formula != null && symbol.statement.range() == null && hasOwnFormula(symbol)) {
            defineBy(symbol, formula, isConstant ? Place.CONSTANT : Place.DEFINITION);
        } else if (isConstant && symbol.statement.range() == null) {
            throw new Mistake(symbol.statement.at(), "this constant has no value; add `= number` or `in [lo, hi]`");
        } else {
            // Everything else gets its node once all sizes are known, so a size is asking for it.
            throw new Mistake(
                    symbol.statement.at(),
                    "`" + symbol.name + "` is used in an index or a range, so it must be a known constant");
        }
    }

    private static boolean hasOwnFormula(Symbol symbol) {
        return symbol.kind() == Kind.CONSTANT || symbol.kind() == Kind.DEFINITION || symbol.kind() == Kind.REPORT;
    }

    private void defineBy(Symbol symbol, Expression formula, Place where) {
        Place outerPlace = place;
        int outerUses = uses;
        place = where;
        uses = 0;
        try {
            symbol.node = evaluate(formula, symbol.scope);
            symbol.uses = uses;
        } finally {
            place = outerPlace;
            uses = outerUses;
        }
    }

    private int evaluate(Expression formula, Scope scope) {
        countWork(formula.at());
        depth++;
        try {
            return dispatch(formula, scope);
        } finally {
            depth--;
        }
    }

    private void countWork(Token at) {
        if (++work > Limits.EXPANSION || graph.size() > Limits.OPERATIONS) {
            work = Limits.EXPANSION;
            throw new Mistake(
                    at,
                    "with its arrays expanded, the model is too large: the limits are " + Limits.OPERATIONS
                            + " operations and " + Limits.EXPANSION + " terms; make the arrays smaller");
        }
    }

    private int dispatch(Expression formula, Scope scope) {
        if (formula instanceof Reference reference) {
            return reference(reference, scope);
        } else if (formula instanceof Expression.Chain chain) {
            return operators.chain(chain.operators(), operands(chain.at(), chain.operands(), scope));
        } else if (formula instanceof Expression.Prefix prefix) {
            return operators.prefix(prefix.at(), operands(prefix.at(), List.of(prefix.operand()), scope)[0]);
        } else if (formula instanceof Expression.Call call) {
            return call(call, scope);
        } else if (formula instanceof Expression.Sum sum) {
            return sum(sum, scope);
        } else if (formula instanceof Expression.Derivative derivative) {
            return using(
                    Use.DERIVATIVE.bit(), derivative.at(), graph.load(Port.SEED, state(derivative.state(), scope)));
        }
        return literals.computeIfAbsent(formula.at(), number -> Literals.of(graph, number));
    }

    /** Evaluates operands, and then says that the nodes to come belong to the operator's line. */
    private int[] operands(Token at, List<Expression> formulas, Scope scope) {
        int[] nodes = new int[formulas.size()];
        boolean doubtful = false;
        for (int i = 0; i < nodes.length; i++) {
            try {
                nodes[i] = evaluate(formulas.get(i), scope);
            } catch (Mistake mistake) {
                // What only follows from another line must not hide a mistake further on in this one.
                if (!mistake.isConsequence()) {
                    throw mistake;
                }
                doubtful = true;
            }
        }
        if (doubtful) {
            throw Mistake.consequence();
        }
        graph.setLine(at.line());
        return nodes;
    }

    /** Returns the number of the state that a reference names. */
    int state(Reference reference, Scope scope) {
        Symbol symbol = find(reference, scope);
        if (symbol.kind() != Kind.INITIAL_VALUE || symbol.node < 0) {
            throw new Mistake(
                    reference.at(),
                    "`" + symbol.name + "` is " + symbol.kind().description() + " (line " + symbol.line()
                            + "), and only a state has a derivative; a state's first value is written `" + symbol.name
                            + "(0) = ...`");
        }
        return graph.index(symbol.node);
    }

    private int reference(Reference reference, Scope scope) {
        if (reference.indices().isEmpty()) {
            OptionalInt index = scope.find(reference.name());
            int node = index.isPresent() ? graph.constant(index.getAsInt()) : builtIn(reference);
            if (node >= 0) {
                return node;
            }
        }
        Symbol symbol = find(reference, scope);
        resolve(symbol);
        return using(symbol.uses, reference.at(), symbol.node);
    }

    /** Returns the node of a name that the language defines, or -1. */
    private int builtIn(Reference reference) {
        Token at = reference.at();
        return switch (reference.name()) {
            case "t" -> using(Use.TIME.bit(), at, graph.load(Port.SIGNAL, ModelDefinition.TIME));
            case "measured" -> using(Use.MEASURED.bit(), at, graph.load(Port.SIGNAL, ModelDefinition.MEASURED));
            case "inf" -> graph.constant(Double.POSITIVE_INFINITY);
            case "pi", "π" -> symbols.declares(reference.name()) ? -1 : Literals.pi(graph);
            case "start" -> throw new Mistake(at, "`start` stands only in an initial value, as in `x(start) = 0`");
            default -> -1;
        };
    }

    private int using(int newUses, Token at, int node) {
        place.check(newUses, at);
        uses |= newUses;
        return node;
    }

    private int call(Expression.Call call, Scope scope) {
        Token name = call.at();
        List<Expression> arguments = call.arguments();
        if (name.is("first") && arguments.size() == 1 && arguments.get(0) instanceof Reference column) {
            String series = Symbol.nameOf(column.name(), indices(column, scope));
            return using(Use.FIRST.bit(), name, graph.load(Port.PARAMETER, firsts.indexOf(series, column.at())));
        }
        if (Operators.isFunction(name.text())) {
            return operators.call(name, operands(name, arguments, scope));
        }
        if (!symbols.declares(name.text())) {
            throw symbols.isDoubtful(name.text()) ? Mistake.consequence() : Operators.unknownFunction(name);
        }
        // k(t) could be k at t or k times t, and k(a + b) is a product that lacks its sign.
        throw new Mistake(
                name,
                "`" + name.text() + "` is no function; write a product with `*`, an index in square brackets, and"
                        + " what varies in time by its name alone");
    }

    private int sum(Expression.Sum sum, Scope scope) {
        int[] total = {graph.zero()};
        forEach(sum.loops(), scope, inner -> {
            int term = operands(sum.at(), List.of(sum.term()), inner)[0];
            total[0] = graph.add(total[0], operators.number(term));
        });
        return total[0];
    }
}
