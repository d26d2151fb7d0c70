package org.costate.interval.internal.inclusion;

import static org.costate.interval.internal.inclusion.Grade.DEFINED;
import static org.costate.interval.internal.inclusion.Grade.LIPSCHITZ;
import static org.costate.interval.internal.inclusion.Grade.PARTIAL;
import static org.costate.interval.internal.inclusion.Grade.SMOOTH;

import java.lang.invoke.MethodHandles;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Powers;
import org.costate.interval.internal.arithmetic.Rounding;

/**
 * The operations of a tape on an array that holds a lower bound, an upper bound and a {@link Grade} for each node.
 * Generated code calls the method named after each operation, with the numbers of the node and of its operands.
 */
final class Registers {
    static final int WIDTH = 3;
    static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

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

    /** Stores a function's value, whose grade is the worse of its operand's and its own. */
    private static void function(double[] all, int out, int a, Interval value, int own) {
        set(all, out, value, Math.min(grade(all, a), own));
    }

    private static int domain(boolean smooth, boolean defined) {
        return smooth ? SMOOTH : defined ? DEFINED : PARTIAL;
    }

    static void add(double[] all, int out, int a, int b) {
        double lower = Rounding.addDown(lower(all, a), lower(all, b));
        set(all, out, lower, Rounding.addUp(upper(all, a), upper(all, b)), worse(all, a, b));
    }

    static void subtract(double[] all, int out, int a, int b) {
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

    static void power(double[] all, int out, int a, int b) {
        Interval base = get(all, a);
        Interval exponent = get(all, b);
        boolean whole = Powers.isWhole(exponent) && (exponent.lower() >= 0 || !base.contains(0));
        int own = domain(base.lower() > 0 || whole, base.lower() == 0 && exponent.lower() >= 0);
        set(all, out, base.pow(exponent), Math.min(worse(all, a, b), own));
    }

    static void negate(double[] all, int out, int a) {
        set(all, out, -upper(all, a), -lower(all, a), grade(all, a));
    }

    static void exp(double[] all, int out, int a) {
        function(all, out, a, get(all, a).exp(), SMOOTH);
    }

    static void log(double[] all, int out, int a) {
        function(all, out, a, get(all, a).log(), domain(lower(all, a) > 0, false));
    }

    static void log10(double[] all, int out, int a) {
        function(all, out, a, get(all, a).log10(), domain(lower(all, a) > 0, false));
    }

    static void sqrt(double[] all, int out, int a) {
        function(all, out, a, get(all, a).sqrt(), domain(lower(all, a) > 0, lower(all, a) == 0));
    }

    static void sin(double[] all, int out, int a) {
        function(all, out, a, get(all, a).sin(), SMOOTH);
    }

    static void cos(double[] all, int out, int a) {
        function(all, out, a, get(all, a).cos(), SMOOTH);
    }

    static void tan(double[] all, int out, int a) {
        Interval value = get(all, a).tan();
        function(all, out, a, value, domain(value.isBounded(), false));
    }

    static void asin(double[] all, int out, int a) {
        Interval x = get(all, a);
        function(all, out, a, x.asin(), domain(x.magnitude() < 1, x.magnitude() == 1));
    }

    static void acos(double[] all, int out, int a) {
        Interval x = get(all, a);
        function(all, out, a, x.acos(), domain(x.magnitude() < 1, x.magnitude() == 1));
    }

    static void atan(double[] all, int out, int a) {
        function(all, out, a, get(all, a).atan(), SMOOTH);
    }

    /** The model language gives the origin the angle 0. */
    static void atan2(double[] all, int out, int a, int b) {
        Interval y = get(all, a);
        Interval x = get(all, b);
        Interval angle = y.contains(0) && x.contains(0) ? y.atan2(x).hull(Interval.of(0)) : y.atan2(x);
        set(all, out, angle, Math.min(worse(all, a, b), domain(x.lower() > 0 || !y.contains(0), true)));
    }

    static void sinh(double[] all, int out, int a) {
        function(all, out, a, get(all, a).sinh(), SMOOTH);
    }

    static void cosh(double[] all, int out, int a) {
        function(all, out, a, get(all, a).cosh(), SMOOTH);
    }

    static void tanh(double[] all, int out, int a) {
        function(all, out, a, get(all, a).tanh(), SMOOTH);
    }

    static void abs(double[] all, int out, int a) {
        function(all, out, a, get(all, a).abs(), lower(all, a) >= 0 || upper(all, a) <= 0 ? SMOOTH : LIPSCHITZ);
    }

    static void sign(double[] all, int out, int a) {
        Interval sign = get(all, a).sign();
        stepped(all, out, sign.lower(), sign.upper(), grade(all, a) > PARTIAL);
    }

    static void min(double[] all, int out, int a, int b) {
        set(all, out, get(all, a).min(get(all, b)), kink(all, a, b));
    }

    static void max(double[] all, int out, int a, int b) {
        set(all, out, get(all, a).max(get(all, b)), kink(all, a, b));
    }

    private static int kink(double[] all, int a, int b) {
        boolean ordered = upper(all, a) <= lower(all, b) || upper(all, b) <= lower(all, a);
        return Math.min(worse(all, a, b), ordered ? SMOOTH : LIPSCHITZ);
    }

    static void less(double[] all, int out, int a, int b) {
        boolean mayHold = lower(all, a) < upper(all, b);
        condition(all, out, mayHold, upper(all, a) >= lower(all, b), worse(all, a, b) > PARTIAL);
    }

    static void lessOrEqual(double[] all, int out, int a, int b) {
        boolean mayHold = lower(all, a) <= upper(all, b);
        condition(all, out, mayHold, upper(all, a) > lower(all, b), worse(all, a, b) > PARTIAL);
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

    private static void condition(double[] all, int out, boolean mayHold, boolean mayFail, boolean defined) {
        if (mayHold || mayFail) {
            stepped(all, out, mayFail ? 0 : 1, mayHold ? 1 : 0, defined);
        } else {
            set(all, out, Interval.EMPTY, PARTIAL);
        }
    }

    /** Stores a value that changes only by jumps, and so is smooth exactly where it is constant. */
    private static void stepped(double[] all, int out, double lower, double upper, boolean defined) {
        set(all, out, lower, upper, domain(defined && lower == upper, defined));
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
        set(all, node, lower(all, node), upper(all, node), domain(grade(all, node) > PARTIAL, false));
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
