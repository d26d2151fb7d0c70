package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Expression.Reference;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.ModelLimits;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** Evaluates a name with arguments. The user's functions and tables are expanded in place, and win over all others. */
final class FunctionCalls {
    /** Formulas inside one another, through calls. Expansion is recursive, so a long chain would overflow the stack. */
    private static final int DEEPEST = 3 * ModelLimits.NESTING;

    private final Evaluator evaluator;
    private final Operators operators;
    private final Graph graph;
    private final List<Symbol> expanding = new ArrayList<>();

    FunctionCalls(Evaluator evaluator, Operators operators) {
        this.evaluator = evaluator;
        this.operators = operators;
        graph = evaluator.graph();
    }

    int evaluate(Expression.Call call, Scope scope) {
        Token name = call.at();
        Symbols symbols = evaluator.symbols();
        List<Expression> arguments = call.arguments();
        if (symbols.isCallable(name.text())) {
            return expand(evaluator.find(call.function(), scope), name, evaluator.operandsOrDoubts(arguments, scope));
        }
        if (call.function().indices().isEmpty()) {
            if (name.is("first") && arguments.size() == 1 && arguments.get(0) instanceof Reference column) {
                int index = evaluator.firsts().indexOf(evaluator.nameOf(column, scope), column.at());
                return evaluator.using(Use.FIRST.bit(), name, graph.load(Port.PARAMETER, index));
            } else if (name.is("delay") && (arguments.size() == 2 || !symbols.declares("delay"))) {
                return delay(call, scope);
            } else if (Operators.isFunction(name.text())) {
                return operators.call(name, evaluator.operands(name, arguments, scope));
            }
        }
        if (!symbols.declares(name.text())) {
            throw symbols.isDoubtful(name.text()) ? Mistake.consequence() : Operators.unknownFunction(name);
        }
        // k(t) could be k at t or k times t, and k(a + b) is a product that lacks its sign.
        throw new Mistake(
                name,
                "`" + name.text() + "` is no function; write a product with `*`, an index in square brackets,"
                        + " what varies in time by its name alone, and an earlier value as `delay(" + name.text()
                        + ", lag)`");
    }

    private int delay(Expression.Call call, Scope scope) {
        Token at = call.at();
        if (call.arguments().size() != 2) {
            throw new Mistake(at, "`delay` takes a value and a lag; write `delay(x, tau)`");
        }
        int formula = evaluator.evaluate(call.arguments().get(0), scope);
        int lag = evaluator.part(call.arguments().get(1), scope, Place.LAG, at);
        requireKnownBeforeRun(lag, at);
        evaluator.requireSign(lag, true, at, "the lag of this delay");
        return evaluator.delays().delay(formula, lag, at);
    }

    /** A state may have come into the lag as the argument of a function, which the place does not see. */
    private void requireKnownBeforeRun(int lag, Token at) {
        if (graph.dependsOn(lag, Port.STATE)
                || graph.dependsOn(lag, Port.SEED)
                || Subgraph.elementsRead(graph, Port.SIGNAL, lag).anyMatch(signal -> signal != ModelDefinition.TIME)) {
            throw new Mistake(
                    at, "the lag of a delay depends on a state or an input; write it with parameters, constants and t");
        }
    }

    /** Expands a function or a table with unknown arguments, which finds all mistakes that do not depend on them. */
    void check(Symbol function) {
        int[] unknown = new int[arity(function)];
        Arrays.fill(unknown, -1);
        expand(function, function.statement.at(), unknown);
    }

    private static int arity(Symbol function) {
        return function.kind() == StatementKind.TABLE
                ? 1
                : function.statement.clauses().size();
    }

    private int expand(Symbol function, Token at, int[] arguments) {
        if (!function.isCallable()) {
            throw new Mistake(at, function.describe() + "; leave out the arguments");
        }
        int arity = arity(function);
        if (arguments.length != arity) {
            throw new Mistake(
                    at,
                    "`" + function.name + "` takes " + arity + (arity == 1 ? " argument" : " arguments") + " (line "
                            + function.line() + "), and has " + arguments.length + " here");
        }
        if (expanding.contains(function)) {
            throw new Mistake(
                    at, "`" + function.name + "` calls itself, directly or through others; write it without recursion");
        }
        if (evaluator.depth() > DEEPEST) {
            throw new Mistake(
                    at, "functions call one another too deeply here; name some of their values with definitions");
        }
        expanding.add(function);
        try {
            return function.kind() == StatementKind.TABLE
                    ? lookUp(function, at, arguments[0])
                    : body(function, arguments);
        } finally {
            expanding.remove(expanding.size() - 1);
        }
    }

    private int body(Symbol function, int[] arguments) {
        Scope scope = function.scope;
        for (int i = 0; i < arguments.length; i++) {
            scope = scope.with(function.statement.clauses().get(i).subject().name(), arguments[i]);
        }
        return evaluator.evaluate(function.statement.requiredFormula(), scope);
    }

    private int lookUp(Symbol table, Token at, int argument) {
        TableFormula formula = new TableFormula(evaluator, table, at);
        if (argument < 0) {
            throw Mistake.consequence();
        }
        return formula.at(operators.number(argument));
    }
}
