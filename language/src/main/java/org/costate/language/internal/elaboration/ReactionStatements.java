package org.costate.language.internal.elaboration;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Statement.Clause;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Strict;

/** Reads reactions, and sums what they add to the rate of each species. */
final class ReactionStatements {
    private final Evaluator evaluator;
    private final Graph graph;
    private final Strict strict;
    private final Map<Integer, Production> bySpecies = new TreeMap<>();

    /** What all reactions add to one species' rate, and where the first names it. */
    record Production(Token at, int node) {}

    ReactionStatements(Evaluator evaluator) {
        this.evaluator = evaluator;
        graph = evaluator.graph();
        strict = new Strict(graph);
    }

    /** Returns the production of each species, by the number of its state. */
    Map<Integer, Production> bySpecies() {
        return bySpecies;
    }

    void add(Statement reaction, Scope scope) {
        evaluator.symbols().countElement(reaction.at());
        // A catalyst stands on both sides. Netting first leaves no rate to add and take away again, with rounding.
        Map<Integer, Integer> net = new LinkedHashMap<>();
        for (Clause species : reaction.clauses()) {
            int state = evaluator.changedState(species.subject(), scope, "be a species");
            int count = species.arguments().size() > 1
                    ? evaluator.number(species.argument(1), scope, Place.DYNAMICS)
                    : graph.one();
            net.merge(state, species.name().equals("product") ? count : graph.negate(count), this::plus);
            bySpecies.putIfAbsent(state, new Production(species.at(), graph.zero()));
        }
        int rate = evaluator.number(reaction.requiredFormula(), scope, Place.DYNAMICS);
        graph.setLine(reaction.at().line());
        net.forEach((state, count) -> bySpecies.computeIfPresent(
                state,
                (ignored, sum) -> new Production(sum.at(), graph.add(sum.node(), strict.multiply(count, rate)))));
    }

    private int plus(int a, int b) {
        return a == graph.negate(b) ? graph.zero() : graph.add(a, b);
    }
}
