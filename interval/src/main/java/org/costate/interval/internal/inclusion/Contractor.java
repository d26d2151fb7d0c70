package org.costate.interval.internal.inclusion;

import java.util.Arrays;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Reverse;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * The forward-backward contractor of a formula, for one thread. It bounds every node from its operands, and then every
 * operand from its node, so as to cut off parts of a box where the formula is undefined or misses a target.
 */
public final class Contractor {
    private final Tape tape;
    private final Valuation forward;
    private final Interval[] values;

    /** Marks the nodes that must be defined. One that serves only a branch which may not be taken need not be. */
    private final boolean[] needed;

    public Contractor(IntervalFormula formula) {
        this.tape = formula.tape();
        this.forward = formula.program().valuation();
        this.values = new Interval[tape.size()];
        this.needed = new boolean[tape.size()];
    }

    /** Bounds the formula, where it is defined. */
    public Interval range(Interval[] parameters, Interval[] signals, Interval[] states) {
        forward.evaluate(parameters, signals, states);
        return forward.value(tape.result(0));
    }

    /**
     * Narrows the parameters and the states in place, and loses no point whose value is in the target.
     *
     * @return false if there is no such point; the arrays then mean nothing
     */
    public boolean contract(Interval[] parameters, Interval[] signals, Interval[] states, Interval target) {
        forward.evaluate(parameters, signals, states);
        Arrays.setAll(values, forward::value);
        Arrays.fill(needed, false);
        narrow(tape.result(0), target);
        for (int node = tape.size() - 1; node >= 0; node--) {
            if (!needed[node]) {
                continue;
            }
            if (values[node].isEmpty()) {
                return false;
            }
            if (tape.operation(node).arity() > 0) {
                narrowOperands(node);
            } else if (tape.operation(node) == Operation.LOAD && tape.port(node) != Port.SIGNAL) {
                Valuation.port(tape.port(node), parameters, signals, states)[tape.index(node)] = values[node];
            }
        }
        return true;
    }

    private void narrow(int node, Interval bound) {
        values[node] = values[node].intersect(bound);
        needed[node] = true;
    }

    private void narrowOperands(int node) {
        Operation operation = tape.operation(node);
        int a = tape.operand(node, 0);
        int b = operation.arity() > 1 ? tape.operand(node, 1) : a;
        if (operation == Operation.SELECT) {
            narrowBranch(node);
        } else if (IntervalFunction.covers(operation)) {
            IntervalFunction.Preimage preimage = IntervalFunction.of(operation).preimage();
            for (int position = 0; position < operation.arity(); position++) {
                boolean possible = !values[a].isEmpty() && !values[b].isEmpty();
                narrow(
                        position == 0 ? a : b,
                        possible ? preimage.of(position, values[node], values[a], values[b]) : Interval.EMPTY);
            }
        } else {
            narrowArithmetic(operation, values[node], a, b);
        }
    }

    private void narrowBranch(int node) {
        Interval condition = values[tape.operand(node, 0)];
        boolean first = condition.contains(1) && values[tape.operand(node, 1)].intersects(values[node]);
        boolean second = condition.contains(0) && values[tape.operand(node, 2)].intersects(values[node]);
        if (!first || !second) {
            narrow(tape.operand(node, first ? 1 : 2), first || second ? values[node] : Interval.EMPTY);
        }
    }

    /** What a condition compares is left as it is, since one operand of "and" or "or" may be undefined. */
    private void narrowArithmetic(Operation operation, Interval result, int a, int b) {
        switch (operation) {
            case NEGATE -> narrow(a, result.negate());
            case ADD -> {
                narrow(a, result.subtract(values[b]));
                narrow(b, result.subtract(values[a]));
            }
            case SUBTRACT -> {
                narrow(a, result.add(values[b]));
                narrow(b, values[a].subtract(result));
            }
            case MULTIPLY -> {
                narrow(
                        a,
                        a == b
                                ? Reverse.abs(result.sqrt(), values[a])
                                : Reverse.multiply(values[b], result, values[a]));
                narrow(b, Reverse.multiply(values[a], result, values[b]));
            }
            case DIVIDE -> {
                narrow(a, result.multiply(values[b]));
                narrow(b, Reverse.multiply(result, values[a], values[b]));
            }
            default -> {}
        }
    }
}
