package org.costate.language.internal.elaboration;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.StatementKind;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.Port;

/**
 * Reads {@code 0 = formula}, and gives each algebraic unknown an equation that holds it. Such a matching exists if the
 * equations can determine the unknowns from the states at each instant, which is what index 1 means.
 */
final class AlgebraicEquations {
    private final Evaluator evaluator;
    private final List<Symbol> states;
    private final List<Residual> residuals = new ArrayList<>();
    /** The equation of each unknown, by the number of its state, and the other way round. */
    private final SortedMap<Integer, Integer> equationOf = new TreeMap<>();

    private final Map<Integer, Integer> unknownOf = new HashMap<>();

    /** An equation, with the states in it that are algebraic unknowns. */
    private record Residual(Token at, int node, List<Integer> unknowns) {}

    AlgebraicEquations(Evaluator evaluator, List<Symbol> states) {
        this.evaluator = evaluator;
        this.states = states;
    }

    void add(Statement equation, Scope scope) {
        evaluator.symbols().countElement(equation.at());
        int node = evaluator.number(equation.requiredFormula(), scope, Place.DYNAMICS);
        residuals.add(new Residual(
                equation.at(),
                node,
                Subgraph.elementsRead(evaluator.graph(), Port.STATE, node)
                        .filter(this::isUnknown)
                        .boxed()
                        .toList()));
    }

    private boolean isUnknown(int state) {
        return states.get(state).kind() == StatementKind.ALGEBRAIC;
    }

    List<Integer> unknowns() {
        return IntStream.range(0, states.size()).filter(this::isUnknown).boxed().toList();
    }

    /** Puts each unknown's residual in the place of its rate, and its equation's line in the place of its own. */
    void match(int[] rates, int[] lines) {
        List<Residual> unmatched = new ArrayList<>();
        for (int equation = 0; equation < residuals.size(); equation++) {
            if (!augment(equation)) {
                unmatched.add(residuals.get(equation));
            }
        }
        refuseUnlessPerfect(unmatched);
        equationOf.forEach((state, equation) -> {
            rates[state] = residuals.get(equation).node();
            lines[state] = residuals.get(equation).at().line();
        });
    }

    /** Searches breadth first for a free unknown, through equations that could give up theirs for another. */
    private boolean augment(int first) {
        Map<Integer, Integer> reachedFrom = new HashMap<>();
        Deque<Integer> waiting = new ArrayDeque<>(List.of(first));
        while (!waiting.isEmpty()) {
            int equation = waiting.remove();
            for (int unknown : residuals.get(equation).unknowns()) {
                if (reachedFrom.putIfAbsent(unknown, equation) == null) {
                    Integer owner = equationOf.get(unknown);
                    if (owner == null) {
                        rematch(unknown, reachedFrom);
                        return true;
                    }
                    waiting.add(owner);
                }
            }
        }
        return false;
    }

    private void rematch(int free, Map<Integer, Integer> reachedFrom) {
        Integer unknown = free;
        while (unknown != null) {
            int equation = Objects.requireNonNull(reachedFrom.get(unknown));
            equationOf.put(unknown, equation);
            unknown = unknownOf.put(equation, unknown);
        }
    }

    private void refuseUnlessPerfect(List<Residual> unmatched) {
        List<Integer> unknowns = unknowns();
        String counts = "the model has " + count(unknowns.size(), "algebraic unknown") + " and "
                + count(residuals.size(), "algebraic equation");
        if (unknowns.size() > residuals.size()) {
            Symbol spare = states.get(unknowns.stream()
                    .filter(state -> !equationOf.containsKey(state))
                    .findFirst()
                    .orElseThrow());
            throw new Mistake(
                    spare.statement.at(),
                    counts + ", and none is left for `" + spare.name + "`; add one, as in `0 = ...`");
        }
        if (unknowns.size() < residuals.size()) {
            throw new Mistake(
                    unmatched.get(0).at(),
                    counts + "; remove this one, or declare what it determines, as in `algebraic z = 1`");
        }
        if (!unmatched.isEmpty()) {
            throw new Mistake(
                    unmatched.get(0).at(),
                    "this equation holds no algebraic unknown"
                            + (unmatched.get(0).unknowns().isEmpty() ? "" : " that the others leave open")
                            + ", so the model's index is above 1; differentiate the equation in time, and put in the states' rates, until it does");
        }
    }

    private static String count(int number, String thing) {
        return number + " " + thing + (number == 1 ? "" : "s");
    }
}
