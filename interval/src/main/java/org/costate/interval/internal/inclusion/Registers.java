package org.costate.interval.internal.inclusion;

import static org.costate.interval.internal.inclusion.Grade.PARTIAL;
import static org.costate.interval.internal.inclusion.Grade.SMOOTH;

import java.lang.invoke.MethodHandles;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.tape.internal.graph.Operation;

/**
 * The operations of a tape on an array that holds a lower bound, an upper bound and a {@link Grade} for each node.
 * Generated code calls {@link #function}, or the method named after an operation of arithmetic or logic, with the
 * numbers of the node and of its operands.
 */
final class Registers {
    static final int WIDTH = 3;
    static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private static final Operation[] OPERATIONS = Operation.values();

    private Registers() {}

    static double lower(double[] all, int node) {
        return all[WIDTH * node];
    }

    static double upper(double[] all, int node) {
        return all[WIDTH * node + 1];
    }

    static int grade(double[] all, int node) {
        return (int) all[WIDTH * node + 2];
    }

    static Interval get(double[] all, int node) {
        return Double.isNaN(lower(all, node)) ? Interval.EMPTY : Interval.of(lower(all, node), upper(all, node));
    }

    static void set(double[] all, int node, Interval value, int grade) {
        set(all, node, value.lower(), value.upper(), value.isEmpty() ? PARTIAL : grade);
    }

    private static void set(double[] all, int node, double lower, double upper, int grade) {
        all[WIDTH * node] = lower;
        all[WIDTH * node + 1] = upper;
        all[WIDTH * node + 2] = grade;
    }

    private static int worse(double[] all, int a, int b) {
        return Math.min(grade(all, a), grade(all, b));
    }

    static void add(double[] all, int out, int a, int b) {
        double lower = Rounding.addDown(lower(all, a), lower(all, b));
        set(all, out, lower, Rounding.addUp(upper(all, a), upper(all, b)), worse(all, a, b));
    }

    static void subtract(double[] all, int out, int a, int b) {
        if (a == b && grade(all, a) > PARTIAL) {
            set(all, out, 0, 0, grade(all, a));
            return;
        }
        double lower = Rounding.addDown(lower(all, a), -upper(all, b));
        set(all, out, lower, Rounding.addUp(upper(all, a), -lower(all, b)), worse(all, a, b));
    }

    static void multiply(double[] all, int out, int a, int b) {
        double lower = Rounding.leastProduct(lower(all, a), upper(all, a), lower(all, b), upper(all, b));
        double upper = Rounding.greatestProduct(lower(all, a), upper(all, a), lower(all, b), upper(all, b));
        set(all, out, a == b ? Math.max(0, lower) : lower, upper, worse(all, a, b));
    }

    static void divide(double[] all, int out, int a, int b) {
        Interval divisor = get(all, b);
        set(all, out, get(all, a).divide(divisor), divisor.contains(0) ? PARTIAL : worse(all, a, b));
    }

    static void negate(double[] all, int out, int a) {
        set(all, out, -upper(all, a), -lower(all, a), grade(all, a));
    }

    /** Applies the {@link IntervalFunction} of the operation that has this ordinal. */
    static void function(double[] all, int out, int a, int b, int ordinal) {
        IntervalFunction function = IntervalFunction.of(OPERATIONS[ordinal]);
        Interval first = get(all, a);
        Interval second = a == b ? first : get(all, b);
        if (first.isEmpty() || second.isEmpty()) {
            set(all, out, Interval.EMPTY, PARTIAL);
            return;
        }
        int operands = worse(all, a, b);
        // A step that stays constant hides the jumps and kinks of its operand.
        if (operands > PARTIAL && OPERATIONS[ordinal].isPiecewiseConstant()) {
            operands = SMOOTH;
        }
        int own = function.grade().applyAsInt(first, second);
        set(all, out, function.image().apply(first, second), Math.min(operands, own));
    }

    static void less(double[] all, int out, int a, int b) {
        boolean mayHold = lower(all, a) < upper(all, b);
        condition(all, out, mayHold, upper(all, a) >= lower(all, b), worse(all, a, b) > PARTIAL);
    }

    static void lessOrEqual(double[] all, int out, int a, int b) {
        boolean mayHold = lower(all, a) <= upper(all, b);
        condition(all, out, mayHold, upper(all, a) > lower(all, b), worse(all, a, b) > PARTIAL);
    }

    static void equal(double[] all, int out, int a, int b) {
        boolean mayHold = lower(all, a) <= upper(all, b) && lower(all, b) <= upper(all, a);
        boolean mayFail = lower(all, a) < upper(all, b) || lower(all, b) < upper(all, a);
        condition(all, out, mayHold, mayFail, worse(all, a, b) > PARTIAL);
    }

    static void and(double[] all, int out, int a, int b) {
        boolean defined = worse(all, a, b) > PARTIAL || isSurely(all, a, 0) || isSurely(all, b, 0);
        boolean mayHold = upper(all, a) == 1 && upper(all, b) == 1;
        condition(all, out, mayHold, lower(all, a) == 0 || lower(all, b) == 0, defined);
    }

    static void or(double[] all, int out, int a, int b) {
        boolean defined = worse(all, a, b) > PARTIAL || isSurely(all, a, 1) || isSurely(all, b, 1);
        boolean mayHold = upper(all, a) == 1 || upper(all, b) == 1;
        condition(all, out, mayHold, lower(all, a) == 0 && lower(all, b) == 0, defined);
    }

    static void not(double[] all, int out, int a) {
        condition(all, out, lower(all, a) == 0, upper(all, a) == 1, grade(all, a) > PARTIAL);
    }

    private static boolean isSurely(double[] all, int node, double value) {
        return lower(all, node) == value && upper(all, node) == value && grade(all, node) > PARTIAL;
    }

    /** A condition changes only by jumps, and so is smooth exactly where it is constant. */
    private static void condition(double[] all, int out, boolean mayHold, boolean mayFail, boolean defined) {
        if (mayHold || mayFail) {
            set(all, out, mayFail ? 0 : 1, mayHold ? 1 : 0, Grade.of(defined && mayHold != mayFail, defined));
        } else {
            set(all, out, Interval.EMPTY, PARTIAL);
        }
    }

    static void select(double[] all, int out, int condition, int whenTrue, int whenFalse) {
        Interval value = Interval.EMPTY;
        int grade = grade(all, condition);
        if (upper(all, condition) == 1) {
            value = get(all, whenTrue);
            grade = Math.min(grade, grade(all, whenTrue));
        }
        if (lower(all, condition) == 0) {
            value = value.hull(get(all, whenFalse));
            grade = Math.min(grade, grade(all, whenFalse));
        }
        set(all, out, value, grade);
    }

    /** Grades a node that does not change with time: wherever it is defined, it is a smooth function of time. */
    static void freeze(double[] all, int node) {
        set(all, node, lower(all, node), upper(all, node), Grade.of(grade(all, node) > PARTIAL, false));
    }

    static void chain(double[] all, int out, int a, int b) {
        if (isSurely(all, a, 0) || isSurely(all, b, 0)) {
            set(all, out, 0, 0, SMOOTH);
        } else if (worse(all, a, b) == PARTIAL) {
            set(all, out, Interval.ENTIRE, PARTIAL);
        } else {
            multiply(all, out, a, b);
        }
    }
}
