package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.internal.model.SteadyStart;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Statement.Clause;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.tape.internal.graph.Graph;
import org.jspecify.annotations.Nullable;

/** Reads {@code start steady}. */
final class SteadyStatement {
    private final Evaluator evaluator;
    private final Map<Symbol, Integer> changes = new LinkedHashMap<>();
    private int condition = -1;
    private int line;

    SteadyStatement(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    /** Marks the constants that are changed. This comes before any formula can take one of them for a number. */
    void markConstants(Statement statement) {
        for (Clause change : statement.clauses()) {
            evaluator.forEach(change.loops(), Scope.EMPTY, scope -> {
                Symbol symbol = evaluator.find(change.subject(), scope);
                if (symbol.node >= 0 && !symbol.isCondition()) {
                    throw new Mistake(
                            change.at(),
                            "`" + symbol.name
                                    + "` is used in an index or a range, so it cannot be changed; use a second constant");
                }
                symbol.changedAtRest = true;
            });
        }
    }

    void add(Statement statement, Scope scope) {
        if (line > 0) {
            throw new Mistake(
                    statement.at(), "`start steady` is also on line " + line + "; keep one, with all the changes");
        }
        if (evaluator.symbols().stateNames().isEmpty()) {
            throw new Mistake(statement.at(), "the model has no state that could come to rest; remove this line");
        }
        line = statement.at().line();
        Expression formula = statement.formula();
        condition = formula == null ? -1 : evaluator.number(formula, scope, Place.SETUP);
        statement
                .clauses()
                .forEach(change -> evaluator.forEach(change.loops(), scope, inner -> addChange(change, inner)));
    }

    private void addChange(Clause change, Scope scope) {
        Symbol symbol = evaluator.find(change.subject(), scope);
        evaluator.resolve(symbol);
        boolean isKnownConstant = symbol.kind() == StatementKind.CONSTANT && symbol.uses == Use.CONDITION.bit();
        if (!isKnownConstant && symbol.kind() != StatementKind.INPUT) {
            throw new Mistake(
                    change.at(),
                    symbol.describe()
                            + ", and `start steady` changes only inputs and constants without a range; multiply it by a constant, and change that");
        }
        if (!change.name().equals("=") || changes.containsKey(symbol)) {
            throw new Mistake(change.at(), "give `" + symbol.name + "` one value, with `=`");
        }
        changes.put(symbol, evaluator.number(change.argument(1), scope, Place.REST));
    }

    @Nullable
    SteadyStart define(Linker linker) {
        Graph graph = evaluator.graph();
        List<SteadyStart.Change> linked = new ArrayList<>();
        changes.forEach((symbol, value) -> linked.add(new SteadyStart.Change(
                graph.port(symbol.node),
                evaluator.constants().position(graph.index(symbol.node)),
                linker.tape(value))));
        return line == 0 ? null : new SteadyStart(List.copyOf(linked), linker.optional(condition), line);
    }
}
