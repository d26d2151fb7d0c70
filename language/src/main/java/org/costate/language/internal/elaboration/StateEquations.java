package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.AffineForm;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Reads the state equations as a linear system in the derivatives, and checks that it is square. */
final class StateEquations {
    private final Graph graph;
    private final Evaluator evaluator;
    private final List<Symbol> states;
    private final List<Token> places = new ArrayList<>();
    private final List<Integer> sides = new ArrayList<>();
    private final int[] noise;

    StateEquations(Graph graph, Evaluator evaluator, List<Symbol> states) {
        this.graph = graph;
        this.evaluator = evaluator;
        this.states = states;
        noise = new int[states.size()];
        Arrays.fill(noise, graph.zero());
    }

    Tape noise() {
        return graph.tape(noise);
    }

    void add(Statement equation, Scope scope) {
        evaluator.symbols().countElement(equation.at());
        int left = evaluator.number(Objects.requireNonNull(equation.left()), scope, Place.DYNAMICS);
        int right = evaluator.number(Objects.requireNonNull(equation.formula()), scope, Place.DYNAMICS);
        equation.option("noise")
                .ifPresent(option -> noise[evaluator.state(equation.target(), scope)] =
                        evaluator.number(option.arguments().get(0), scope, Place.NOISE));
        places.add(equation.at());
        sides.add(left);
        sides.add(right);
    }

    /** Returns the rate of each state. */
    int[] solve(Mistakes mistakes, SamplePoint sample) {
        List<Optional<AffineForm>> forms = AffineForm.split(
                graph, Port.SEED, sides.stream().mapToInt(Integer::intValue).toArray());
        List<RateSolver.Row> rows = new ArrayList<>();
        for (int i = 0; i < places.size(); i++) {
            Token at = places.get(i);
            Optional<AffineForm> left = forms.get(2 * i);
            Optional<AffineForm> right = forms.get(2 * i + 1);
            mistakes.attempt(() -> rows.add(row(at, left, right)));
        }
        mistakes.throwIfAny();
        int[] rates = new int[states.size()];
        mistakes.attempt(() -> new RateSolver(graph, states, rates, sample).solve(rows));
        mistakes.throwIfAny();
        return rates;
    }

    private RateSolver.Row row(Token at, Optional<AffineForm> left, Optional<AffineForm> right) {
        if (left.isEmpty() || right.isEmpty()) {
            throw new Mistake(
                    at, "derivatives may stand only linearly, as in `m*v' + b*w'`; solve this equation for them");
        }
        graph.setLine(at.line());
        SortedMap<Integer, Integer> coefficients =
                left.get().combine(graph, right.get(), graph::subtract).coefficients();
        return new RateSolver.Row(
                at, coefficients, graph.subtract(right.get().rest(), left.get().rest()));
    }
}
