package org.costate.ode.internal.scheme;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the rounding in the residuals of algebraic equations, for one thread. The equation 0 = a + b + c - 1 fixes a
 * small c only to about 1e-16, however tight the tolerance, and iterating on what lies below that would never end.
 */
final class ResidualRounding {
    /** Twice the unit roundoff, since the bound is of the first order and the iterates are rounded too. */
    private static final double ROUNDOFF = Math.ulp(1.0);

    private final int[] algebraic;
    private final @Nullable Formula formula;
    private final double[] bounds;
    private final double[] effects;

    ResidualRounding(Dynamics dynamics, Context context) {
        algebraic = dynamics.mass().algebraic();
        bounds = new double[algebraic.length];
        effects = new double[dynamics.states()];
        Supplier<Differentiable> maker =
                () -> new Differentiable(tape(dynamics), dynamics.rates().variables(), dynamics.compiler());
        formula = algebraic.length == 0
                ? null
                : new Formula(dynamics.derivations().of(ResidualRounding.class, Differentiable.class, maker), context);
    }

    /** Finds the bounds at a state, and at the context's time. */
    void evaluate(double[] state) {
        if (formula != null) {
            formula.evaluate(state, bounds);
        }
    }

    /** Returns the bound for the equation of the i-th algebraic state. */
    private double bound(int i) {
        return Double.isFinite(bounds[i]) ? ROUNDOFF * bounds[i] : 0;
    }

    /** Sets those residuals among the rates to zero that rounding alone can explain. */
    void discard(double[] rates) {
        for (int i = 0; i < algebraic.length; i++) {
            if (Math.abs(rates[algebraic[i]]) <= bound(i)) {
                rates[algebraic[i]] = 0;
            }
        }
    }

    /** Returns about how far that rounding moves each algebraic state, given a step's matrix. The array is reused. */
    double[] inStates(ShiftedSolver matrix) {
        Arrays.fill(effects, 0);
        for (int i = 0; i < algebraic.length; i++) {
            // Uneven factors keep the effects of two equations from cancelling.
            effects[algebraic[i]] = bound(i) * (1 + i * Math.PI % 1);
        }
        matrix.solve(effects, 1);
        return effects;
    }

    /** Wilkinson's running error analysis: a node's error is its own rounding plus what its operands pass on. */
    private static Tape tape(Dynamics dynamics) {
        Tape rates = dynamics.rates().tape();
        Graph graph = new Graph();
        int[] values = graph.copy(rates);
        int[] errors = new int[rates.size()];
        for (int node = 0; node < errors.length; node++) {
            boolean varies = rates.dependsOn(node, Port.STATE) || rates.dependsOn(node, Port.SIGNAL);
            errors[node] = varies
                    ? graph.add(graph.apply(Operation.ABS, values[node]), passedOn(graph, rates, node, values, errors))
                    : graph.zero();
        }
        return graph.tape(Arrays.stream(dynamics.mass().algebraic())
                .map(state -> errors[rates.result(state)])
                .toArray());
    }

    /** Functions not named here are taken to be well conditioned. That can only make the bound too strict. */
    private static int passedOn(Graph graph, Tape rates, int node, int[] values, int[] errors) {
        IntUnaryOperator error = position -> errors[rates.operand(node, position)];
        IntUnaryOperator size = position -> graph.apply(Operation.ABS, values[rates.operand(node, position)]);
        int own = graph.apply(Operation.ABS, values[node]);
        return switch (rates.operation(node)) {
            case ADD, SUBTRACT, MIN, MAX -> graph.add(error.applyAsInt(0), error.applyAsInt(1));
            case NEGATE, ABS, SIN, COS -> error.applyAsInt(0);
            case MULTIPLY ->
                graph.add(
                        graph.multiply(error.applyAsInt(0), size.applyAsInt(1)),
                        graph.multiply(error.applyAsInt(1), size.applyAsInt(0)));
            case DIVIDE ->
                graph.divide(
                        graph.add(error.applyAsInt(0), graph.multiply(own, error.applyAsInt(1))), size.applyAsInt(1));
            case EXP -> graph.multiply(own, error.applyAsInt(0));
            case LOG, LOG10 -> graph.divide(error.applyAsInt(0), size.applyAsInt(0));
            case POWER, SQRT ->
                graph.apply(
                        Operation.OR_ELSE,
                        graph.divide(graph.multiply(own, error.applyAsInt(0)), size.applyAsInt(0)),
                        graph.zero());
            case SELECT -> graph.select(values[rates.operand(node, 0)], error.applyAsInt(1), error.applyAsInt(2));
            default -> graph.zero();
        };
    }
}
