package org.costate.language.internal.elaboration;

import java.util.Optional;
import org.costate.core.internal.model.GivenValue;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Expression;
import org.costate.language.internal.syntax.Mistake;
import org.costate.tape.internal.graph.Graph;

/** Gives the constants that have no range their nodes. */
final class ConstantDeclarations {
    private final Evaluator evaluator;
    private final Overrides overrides;

    ConstantDeclarations(Evaluator evaluator, Overrides overrides) {
        this.evaluator = evaluator;
        this.overrides = overrides;
    }

    /** Returns false, and does nothing, if the constant is known only within its range. */
    boolean define(Symbol symbol) {
        Graph graph = evaluator.graph();
        Expression formula = symbol.statement.formula();
        Optional<GivenValue> given = overrides.take(symbol.name, symbol.base());
        symbol.isSet = given.isPresent();
        if (given.isPresent()) {
            toPort(symbol, given.get().node(graph));
        } else if (symbol.statement.range() != null) {
            return false;
        } else if (formula == null && !symbol.isPerExperiment()) {
            throw new Mistake(
                    symbol.statement.at(),
                    "this constant has no value; add `= number`, `in [lo, hi]` or `: per experiment`");
        } else if (formula == null || symbol.isCondition()) {
            toPort(symbol, formula == null ? -1 : evaluator.number(formula, symbol.scope, Place.NUMBER));
        } else {
            Evaluator.Value value = evaluator.value(formula, symbol.scope, Place.CONSTANT);
            // One that is defined from others stays a formula of those, and follows them.
            symbol.node = value.node();
            symbol.uses = value.uses();
            if (graph.isConstant(value.node()) && !graph.operation(value.node()).isCondition()) {
                toPort(symbol, value.node());
            }
        }
        return true;
    }

    private void toPort(Symbol symbol, int value) {
        symbol.node = evaluator.constants().add(symbol, value);
        symbol.uses = symbol.isCondition() ? Use.CONDITION.bit() : 0;
    }
}
