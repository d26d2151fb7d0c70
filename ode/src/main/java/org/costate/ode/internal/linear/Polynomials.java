package org.costate.ode.internal.linear;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Context;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;

/**
 * Writes forcings as polynomials in the time since a step began. The coefficients are nodes that read those of the
 * signals, as {@link Context#expand} lays them out, from {@link Port#STATE}.
 */
final class Polynomials {

    /** It admits the product of two cubic inputs and t². Each degree adds a row to the matrix. */
    private static final int HIGHEST_DEGREE = 8;

    private static final int[] NONE = {};

    private final Graph graph;
    private final ModelDefinition model;
    private final int[][] polynomials;

    Polynomials(Graph graph, ModelDefinition model, int[] forcings) {
        this.graph = graph;
        this.model = model;
        boolean[] needed = graph.neededBy(forcings);
        polynomials = new int[needed.length][];
        for (int node = 0; node < needed.length; node++) {
            polynomials[node] = needed[node] ? expand(node) : NONE;
        }
    }

    /** Returns the coefficients of a forcing from the lowest power up, or none if it is no polynomial. */
    int[] of(int forcing) {
        return polynomials[forcing];
    }

    private int[] expand(int node) {
        Operation operation = graph.operation(node);
        if (graph.isInvariant(node)) {
            return new int[] {node};
        }
        if (operation == Operation.LOAD) {
            int signal = graph.index(node);
            return IntStream.rangeClosed(0, degree(signal))
                    .map(power -> graph.load(Port.STATE, Context.ORDERS * signal + power))
                    .toArray();
        }
        int[][] operands = new int[3][];
        Arrays.setAll(
                operands,
                position -> position < operation.arity() ? polynomials[graph.operand(node, position)] : new int[] {0});
        if (Arrays.stream(operands).anyMatch(operand -> operand.length == 0)) {
            return NONE;
        }
        if (Arrays.stream(operands).allMatch(operand -> operand.length == 1)) {
            return new int[] {graph.apply(operation, operands[0][0], operands[1][0], operands[2][0])};
        }
        return combine(operation, operands[0], operands[1], operands[2]);
    }

    private int degree(int signal) {
        int input = signal - ModelDefinition.FIRST_INPUT;
        if (input >= 0 && input < model.inputs().size()) {
            return model.inputs().get(input).interpolation().degree();
        }
        return signal < model.signalCount() ? 1 : 0;
    }

    private int[] combine(Operation operation, int[] a, int[] b, int[] c) {
        return switch (operation) {
            case ADD -> termwise(a, b, graph::add);
            case SUBTRACT -> termwise(a, b, graph::subtract);
            case NEGATE -> Arrays.stream(a).map(graph::negate).toArray();
            case MULTIPLY -> product(a, b);
            case DIVIDE ->
                b.length == 1
                        ? Arrays.stream(a).map(term -> graph.divide(term, b[0])).toArray()
                        : NONE;
            case SELECT -> a.length == 1 ? termwise(b, c, (x, y) -> graph.select(a[0], x, y)) : NONE;
            case POWER -> b.length == 1 && graph.isConstant(b[0]) ? power(a, graph.value(b[0])) : NONE;
            default -> NONE;
        };
    }

    private int[] termwise(int[] a, int[] b, IntBinaryOperator operation) {
        return IntStream.range(0, Math.max(a.length, b.length))
                .map(power -> operation.applyAsInt(
                        power < a.length ? a[power] : graph.zero(), power < b.length ? b[power] : graph.zero()))
                .toArray();
    }

    private int[] product(int[] a, int[] b) {
        if (a.length == 0 || a.length + b.length - 2 > HIGHEST_DEGREE) {
            return NONE;
        }
        int[] product = new int[a.length + b.length - 1];
        Arrays.fill(product, graph.zero());
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b.length; j++) {
                product[i + j] = graph.add(product[i + j], graph.multiply(a[i], b[j]));
            }
        }
        return product;
    }

    private int[] power(int[] base, double exponent) {
        if (exponent % 1 != 0 || exponent < 0 || exponent > HIGHEST_DEGREE) {
            return NONE;
        }
        int[] power = {graph.one()};
        for (int i = 0; i < exponent; i++) {
            power = product(power, base);
        }
        return power;
    }
}
