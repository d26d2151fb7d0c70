package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.costate.language.internal.elaboration.Use.Place;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Mistakes;
import org.costate.language.internal.syntax.Statement;
import org.costate.language.internal.syntax.Token;
import org.costate.tape.internal.graph.AffineForm;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/** Reads the state equations as a linear system in the derivatives, and checks that it is square. */
final class StateEquations {
    private final Graph graph;
    private final Evaluator evaluator;
    private final List<Symbol> states;
    private final List<Token> places = new ArrayList<>();
    private final List<Integer> sides = new ArrayList<>();
    /** For each equation, the state of its first derivative, or -1. */
    private final List<Integer> subjects = new ArrayList<>();

    private final int[] noise;

    StateEquations(Graph graph, Evaluator evaluator, List<Symbol> states) {
        this.graph = graph;
        this.evaluator = evaluator;
        this.states = states;
        noise = new int[states.size()];
        Arrays.fill(noise, graph.zero());
    }

    int[] noise() {
        return noise.clone();
    }

    /** Returns the line of each state's equation, or of its declaration. */
    int[] lines() {
        int[] lines = states.stream().mapToInt(Symbol::line).toArray();
        for (int i = 0; i < subjects.size(); i++) {
            if (subjects.get(i) >= 0) {
                lines[subjects.get(i)] = places.get(i).line();
            }
        }
        return lines;
    }

    void add(Statement equation, Scope scope) {
        evaluator.symbols().countElement(equation.at());
        int left = evaluator.number(Objects.requireNonNull(equation.left()), scope, Place.DYNAMICS);
        int right = evaluator.number(equation.requiredFormula(), scope, Place.DYNAMICS);
        int state = subject(equation, scope, left, right);
        int intensity = evaluator.option(equation, "noise", scope, Place.NOISE);
        if (intensity >= 0) {
            // Whether the model is stochastic depends on whether this is zero.
            noise[state] = evaluator.constants().foldIfNumber(intensity);
        }
        add(equation.at(), state, left, right);
    }

    /** The first derivative may stand in a sum, where its index has no value outside. */
    private int subject(Statement equation, Scope scope, int left, int right) {
        return equation.has("noise")
                ? evaluator.state(equation.target(), scope)
                : IntStream.concat(derivativesIn(left), derivativesIn(right))
                        .findFirst()
                        .orElse(-1);
    }

    private IntStream derivativesIn(int node) {
        return graph.dependsOn(node, Port.SEED) ? Subgraph.elementsRead(graph, Port.SEED, node) : IntStream.empty();
    }

    private void add(Token at, int state, int left, int right) {
        places.add(at);
        subjects.add(state);
        sides.add(left);
        sides.add(right);
    }

    /** Adds what reactions produce to the right side of each species' equation, or makes that its equation. */
    void addReactions(Map<Integer, ReactionStatements.Production> productions, Mistakes mistakes) {
        Set<Integer> withEquation = new HashSet<>();
        for (int i = 0; i < places.size() && !productions.isEmpty(); i++) {
            int left = sides.get(2 * i);
            for (int state :
                    derivativesIn(left).filter(productions::containsKey).toArray()) {
                withEquation.add(state);
                graph.setLine(places.get(i).line());
                sides.set(
                        2 * i + 1,
                        graph.add(
                                sides.get(2 * i + 1),
                                Objects.requireNonNull(productions.get(state)).node()));
                if (!graph.isLoad(left, Port.SEED)) {
                    // With V*S' on the left, a reaction's rate could be meant as an amount or as a concentration.
                    String name = states.get(state).name;
                    mistakes.add(new Mistake(
                            places.get(i),
                            "reactions add to `" + name + "'`, so it must stand alone on the left; write `" + name
                                    + "' = ...`"));
                }
            }
        }
        productions.forEach((state, production) -> {
            if (!withEquation.contains(state)) {
                add(production.at(), state, graph.load(Port.SEED, state), production.node());
            }
        });
    }

    /** Gives the rate 0 to those of these states that have no equation. */
    void hold(BitSet candidates) {
        BitSet held = (BitSet) candidates.clone();
        for (int side = 0; side < sides.size() && !held.isEmpty(); side++) {
            derivativesIn(sides.get(side)).forEach(held::clear);
        }
        held.stream()
                .forEach(state ->
                        add(states.get(state).statement.at(), state, graph.load(Port.SEED, state), graph.zero()));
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
        // Which derivatives an equation holds, and which is the pivot, must not change with a constant in the port.
        PortConstants constants = evaluator.constants();
        coefficients.replaceAll((state, node) ->
                coefficients.size() > 1 || constants.valueOf(node).orElse(1) == 0 ? constants.fold(node) : node);
        graph.setLine(at.line());
        return new RateSolver.Row(
                at, coefficients, graph.subtract(right.get().rest(), left.get().rest()));
    }
}
