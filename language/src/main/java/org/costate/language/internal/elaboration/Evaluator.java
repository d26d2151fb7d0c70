package org.costate.language.internal.elaboration;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Spelling;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Expression.Loop;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.ModelLimits;
import org.costate.language.internal.syntax.Program;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/**
 * Turns formulas into nodes of one graph. Until the equations are solved, the derivative of state i is a load of
 * element i of {@link Port#SEED}.
 */
final class Evaluator {
    private final Graph graph;
    private final Operators operators;
    private final Symbols symbols;
    private final Definitions definitions;
    private final PortConstants constants;
    private final ConstantDeclarations constantDeclarations;
    private final FunctionCalls calls;
    private final DelayCalls delays;
    private final Map<Token, Integer> literals = new HashMap<>();
    private final FirstValues firsts = new FirstValues();

    /** Where the formula that is being evaluated stands, and the {@link Use#bit bits} of what it has used so far. */
    private Place place = Place.NUMBER;

    private int uses;
    private int depth;
    private int work;

    /** A formula's node, and the {@link Use#bit bits} of what it depends on. */
    record Value(int node, int uses) {}

    Evaluator(Graph graph, Program program, Overrides overrides, Mistakes mistakes) {
        this.graph = graph;
        operators = new Operators(graph);
        constants = new PortConstants(graph);
        delays = new DelayCalls(graph);
        symbols = new Symbols(program, mistakes, this);
        definitions = new Definitions(mistakes, this::define);
        constantDeclarations = new ConstantDeclarations(this, overrides);
        calls = new FunctionCalls(this, operators);
    }

    Graph graph() {
        return graph;
    }

    Symbols symbols() {
        return symbols;
    }

    FirstValues firsts() {
        return firsts;
    }

    PortConstants constants() {
        return constants;
    }

    DelayCalls delays() {
        return delays;
    }

    /** Evaluates a formula, which may be a number or a condition, under the rules of a place. */
    Value value(Expression formula, Scope scope, Place where) {
        Place outerPlace = place;
        int outerUses = uses;
        place = where;
        uses = 0;
        try {
            int node = evaluate(formula, scope);
            return new Value(node, uses);
        } finally {
            place = outerPlace;
            uses = outerUses;
        }
    }

    /** Returns the node of a formula that stands for a number. */
    int number(Expression formula, Scope scope, Place where) {
        int node = operators.number(value(formula, scope, where).node());
        if (!where.needsNumber()) {
            return node;
        }
        int folded = constants.fold(node);
        if (where != Place.START && !graph.isConstant(folded)) {
            // A place checks the names in a formula, but not what a function's arguments stand for.
            throw new Mistake(formula.at(), "a known constant is needed here; call the function with one");
        }
        return folded;
    }

    /** Returns the number of an option of a statement, or -1 if it is not given. */
    int option(Statement statement, String name, Scope scope, Place where) {
        return statement
                .option(name)
                .map(option -> number(option.argument(0), scope, where))
                .orElse(-1);
    }

    /** Returns a number within the formula that is being evaluated, which must also suit a stricter place. */
    int part(Expression formula, Scope scope, Place where, Token at) {
        Value part = value(formula, scope, where);
        return using(part.uses(), at, operators.number(part.node()));
    }

    /** Refuses a formula that is a known number below zero, or also one that is zero. -1 stands for no formula. */
    int requireSign(int node, boolean zeroAllowed, Token at, String what) {
        double value = node < 0 ? 1 : constants.valueOf(node).orElse(1);
        if (!(value > 0 || (zeroAllowed && value == 0))) {
            throw new Mistake(
                    at,
                    what + " is " + Numbers.exact(value) + "; give "
                            + (zeroAllowed ? "zero or more" : "more than zero"));
        }
        return node;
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

    /** Returns the name of the element that a reference stands for, such as {@code u[3]}. */
    String nameOf(Reference reference, Scope scope) {
        return Symbol.nameOf(reference.name(), indices(reference, scope));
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
        if ((long) to - from >= ModelLimits.ELEMENTS) {
            throw new Mistake(loop.at(), "this range has more than " + ModelLimits.ELEMENTS + " elements; shorten it");
        }
        for (int value = from; value <= to; value++) {
            countWork(loop.at());
            forEach(loops.subList(1, loops.size()), scope.with(loop.variable(), graph.constant(value)), action);
        }
    }

    /** Makes sure that a definition or a constant has its node. */
    void resolve(Symbol symbol) {
        definitions.resolve(symbol, depth > ModelLimits.NESTING);
    }

    /** Looks for mistakes in what a name stands for, even if nothing uses it. */
    void check(Symbol symbol) {
        if (symbol.isCallable()) {
            place = Place.DEFINITION;
            calls.check(symbol);
        } else {
            resolve(symbol);
        }
    }

    Symbol find(Reference reference, Scope scope) {
        int[] indices = indices(reference, scope);
        return definitions.withoutUnwinding(() -> symbols.find(reference, indices));
    }

    private void define(Symbol symbol) {
        if (symbol.kind() == StatementKind.DEFINITION || symbol.kind() == StatementKind.REPORT) {
            Value value = value(symbol.statement.requiredFormula(), symbol.scope, Place.DEFINITION);
            symbol.node = value.node();
            symbol.uses = value.uses();
        } else if (symbol.kind() != StatementKind.CONSTANT || !constantDeclarations.define(symbol)) {
            // Everything else gets its node once all sizes are known, so a size is asking for it.
            throw new Mistake(
                    symbol.statement.at(),
                    "`" + symbol.name + "` is used in an index or a range, so it must be a known constant");
        }
    }

    /** Evaluates a part of the formula that is being evaluated. */
    int evaluate(Expression formula, Scope scope) {
        countWork(formula.at());
        depth++;
        try {
            return dispatch(formula, scope);
        } finally {
            depth--;
        }
    }

    /** Returns how many formulas are being evaluated, one inside another. */
    int depth() {
        return depth;
    }

    private void countWork(Token at) {
        if (++work > ModelLimits.EXPANSION || graph.size() > ModelLimits.OPERATIONS) {
            work = ModelLimits.EXPANSION;
            throw new Mistake(
                    at,
                    "with its arrays and functions expanded, the model is too large: the limits are "
                            + ModelLimits.OPERATIONS + " operations and " + ModelLimits.EXPANSION
                            + " terms; make the arrays smaller");
        }
    }

    private int dispatch(Expression formula, Scope scope) {
        if (formula instanceof Reference reference) {
            return reference(reference, scope);
        } else if (formula instanceof Expression.Chain chain) {
            return chain(chain, scope);
        } else if (formula instanceof Expression.Prefix prefix) {
            return operators.prefix(prefix.at(), operands(prefix.at(), List.of(prefix.operand()), scope)[0]);
        } else if (formula instanceof Expression.Call call) {
            return calls.evaluate(call, scope);
        } else if (formula instanceof Expression.Sum sum) {
            return sum(sum, scope);
        } else if (formula instanceof Expression.Derivative derivative) {
            return using(
                    Use.DERIVATIVE.bit(), derivative.at(), graph.load(Port.SEED, state(derivative.state(), scope)));
        }
        return literals.computeIfAbsent(formula.at(), number -> Literals.of(graph, number));
    }

    private int chain(Expression.Chain chain, Scope scope) {
        int[] operands = operands(chain.at(), chain.operands(), scope);
        if (operands.length == 2 && chain.operators().get(0).is("^")) {
            // A known exponent decides where a power is defined, and whether it is a polynomial.
            operands[1] = constants.foldIfNumber(operands[1]);
            graph.setLine(chain.at().line());
        }
        return operators.chain(chain.operators(), operands);
    }

    /** Evaluates operands, and then says that the nodes to come belong to the operator's line. */
    int[] operands(Token at, List<Expression> formulas, Scope scope) {
        int[] nodes = operandsOrDoubts(formulas, scope);
        for (int node : nodes) {
            if (node < 0) {
                throw Mistake.consequence();
            }
        }
        graph.setLine(at.line());
        return nodes;
    }

    /** Gives -1 for an operand that fails only because of another line, which must not hide a mistake further on. */
    int[] operandsOrDoubts(List<Expression> formulas, Scope scope) {
        int[] nodes = new int[formulas.size()];
        for (int i = 0; i < nodes.length; i++) {
            try {
                nodes[i] = evaluate(formulas.get(i), scope);
            } catch (Mistake mistake) {
                if (!mistake.isConsequence()) {
                    throw mistake;
                }
                nodes[i] = -1;
            }
        }
        return nodes;
    }

    /** Returns the number of the state whose derivative is named. */
    int state(Reference reference, Scope scope) {
        Symbol symbol = find(reference, scope);
        if (symbol.kind() != StatementKind.INITIAL_VALUE || symbol.node < 0) {
            throw new Mistake(
                    reference.at(),
                    symbol.describe() + ", and only a state has a derivative; a state's first value is written `"
                            + symbol.name + "(0) = ...`");
        }
        return graph.index(symbol.node);
    }

    /**
     * Returns the number of the state that an event, a dose or a reaction changes.
     *
     * @param change such as "be assigned by an event"
     */
    int changedState(Reference reference, Scope scope, String change) {
        String name = nameOf(reference, scope);
        String remedy = "make it one with `" + name + "(0) = ...`";
        if (!symbols.declares(reference.name()) && !symbols.isDoubtful(reference.name())) {
            throw new Mistake(
                    reference.at(),
                    "`" + name + "` has no initial value, and only a state can " + change + "; "
                            + Spelling.nearest(name, symbols.stateNames())
                                    .map(near -> "did you mean `" + near + "`? If not, ")
                                    .orElse("")
                            + remedy);
        }
        Symbol symbol = find(reference, scope);
        if (symbol.kind() != StatementKind.INITIAL_VALUE) {
            throw new Mistake(
                    reference.at(),
                    symbol.describe() + ", and only a state can " + change + "; name a state, or " + remedy
                            + " in place of that line");
        }
        return graph.index(symbol.node);
    }

    private int reference(Reference reference, Scope scope) {
        if (reference.indices().isEmpty()) {
            OptionalInt local = scope.find(reference.name());
            if (local.orElse(0) < 0) {
                throw Mistake.consequence();
            }
            int node = local.isPresent() ? local.getAsInt() : builtIn(reference);
            if (node >= 0) {
                return node;
            }
        }
        Symbol symbol = find(reference, scope);
        if (symbol.isCallable()) {
            throw new Mistake(
                    reference.at(), symbol.describe() + "; give its arguments, as in `" + symbol.name + "(x)`");
        }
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
            case "start" -> initialInstant(at);
            default -> -1;
        };
    }

    /** The instants of events are worked out before the run, when t is the initial instant. */
    private int initialInstant(Token at) {
        if (place != Place.INSTANT) {
            throw new Mistake(at, "`start` stands only in an initial value, as in `x(start) = 0`, and after `at`");
        }
        return graph.load(Port.SIGNAL, ModelDefinition.TIME);
    }

    /** Notes what the formula that is being evaluated depends on through a name, and returns that name's node. */
    int using(int newUses, Token at, int node) {
        place.check(newUses, at);
        uses |= newUses;
        return node;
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
