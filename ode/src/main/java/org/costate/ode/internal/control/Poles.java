package org.costate.ode.internal.control;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.PreparedKernel;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a step has jumped over a pole of the rates. With a small K, S/(K + S) is flat on both sides of S = -K, so
 * the error estimate would not notice. Only sums of products count: a difference, or a function, is as often a
 * singularity that cancels.
 */
final class Poles {
    private static final Set<Operation> PLAIN =
            EnumSet.of(Operation.LOAD, Operation.ADD, Operation.MULTIPLY, Operation.DIVIDE, Operation.POWER);

    private final @Nullable PreparedKernel kernel;
    private final double[] crossings = new double[1];

    private record Found(Optional<Supplier<Kernel>> kernel) {}

    Poles(Dynamics dynamics, Context context) {
        kernel = dynamics.derivations()
                .of(Found.class, () -> new Found(tape(dynamics.rates().tape()).map(dynamics.compiler()::compile)))
                .kernel()
                .map(maker -> new PreparedKernel(maker, context))
                .orElse(null);
    }

    /** The tape counts the denominators whose sign differs between the state and the seed. */
    private static Optional<Tape> tape(Tape rates) {
        boolean[] unsuited = rates.reachedFrom(node ->
                !rates.isSteady(node) && (!PLAIN.contains(rates.operation(node)) || rates.isLoad(node, Port.SIGNAL)));
        int[] denominators = IntStream.range(0, rates.size())
                .filter(node -> rates.operation(node) == Operation.DIVIDE)
                .map(node -> rates.operand(node, 1))
                .filter(node ->
                        rates.operation(node) == Operation.ADD && rates.dependsOn(node, Port.STATE) && !unsuited[node])
                .distinct()
                .toArray();
        if (denominators.length == 0) {
            return Optional.empty();
        }
        Graph graph = new Graph();
        int[] before = graph.copy(rates);
        int[] after = graph.inline(rates, (port, index) -> graph.load(port == Port.STATE ? Port.SEED : port, index));
        return Optional.of(graph.tape(Arrays.stream(denominators)
                .map(node -> graph.apply(Operation.LESS, graph.multiply(before[node], after[node]), graph.zero()))
                .reduce(graph.zero(), graph::add)));
    }

    boolean lieBetween(double[] state, double[] next) {
        if (kernel == null) {
            return false;
        }
        kernel.get().run(state, state, next, crossings, crossings);
        return crossings[0] > 0;
    }
}
