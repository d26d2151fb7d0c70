package org.costate.interval.internal.inclusion;

import java.util.Arrays;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.arithmetic.Powers;
import org.costate.interval.internal.arithmetic.Reverse;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * The forward-backward contractor of a formula, for one thread. It bounds every node from its operands, and then every
 * operand from its node, so as to cut off parts of a box where the formula is undefined or misses a target.
 */
public final class Contractor {
    private static final Interval TEN = Interval.of(10);

    private final Tape tape;
    private final Valuation forward;
    private final Interval[] values;

    /** Marks the nodes that must be defined. One that serves only a branch which may not be taken need not be. */
    private final boolean[] needed;

    public Contractor(Formula formula) {
        this.tape = formula.tape();
        this.forward = formula.program().valuation();
        this.values = new Interval[tape.size()];
        this.needed = new boolean[tape.size()];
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
        if (operation == Operation.SELECT) {
            narrowBranch(node);
        } else if (operation.arity() == 1 && !operation.isCondition()) {
            narrow(a, preimage(operation, values[node], values[a]));
        } else if (!operation.isCondition()) {
            narrowPair(operation, values[node], a, tape.operand(node, 1));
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

    private static Interval preimage(Operation operation, Interval result, Interval x) {
        return switch (operation) {
            case NEGATE -> result.negate();
            case EXP -> result.log();
            case LOG -> result.exp();
            case LOG10 -> TEN.pow(result);
            case SQRT -> result.multiply(result);
            case SIN -> Reverse.sin(result, x);
            case COS -> Reverse.cos(result, x);
            case TAN -> Reverse.tan(result, x);
            case ASIN -> result.sin();
            case ACOS -> result.cos();
            case ATAN -> result.tan();
            case SINH -> Reverse.sinh(result, x);
            case COSH -> Reverse.cosh(result, x);
            case TANH -> Reverse.tanh(result, x);
            case ABS -> Reverse.abs(result, x);
            default -> x;
        };
    }

    private void narrowPair(Operation operation, Interval result, int a, int b) {
        switch (operation) {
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
            case POWER -> narrowPower(result, a, b);
            case MIN -> narrowExtreme(result, a, b, result.add(Elementary.NOT_NEGATIVE));
            case MAX -> narrowExtreme(result, a, b, result.subtract(Elementary.NOT_NEGATIVE));
            default -> {}
        }
    }

    private void narrowPower(Interval result, int base, int exponent) {
        if (Powers.isWhole(values[exponent])) {
            narrow(base, Reverse.wholePower(result, values[exponent].lower(), values[base]));
        } else if (values[base].lower() > 0) {
            Interval product = result.log();
            narrow(
                    base,
                    Reverse.multiply(values[exponent], product, values[base].log())
                            .exp());
            narrow(exponent, Reverse.multiply(values[base].log(), product, values[exponent]));
        }
    }

    private void narrowExtreme(Interval result, int a, int b, Interval beyond) {
        narrow(a, values[b].intersects(result) ? beyond : result);
        narrow(b, values[a].intersects(result) ? beyond : result);
    }
}
