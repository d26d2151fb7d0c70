package org.costate.interval.internal.inclusion;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.ToIntBiFunction;
import java.util.function.UnaryOperator;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.arithmetic.Powers;
import org.costate.interval.internal.arithmetic.Reverse;
import org.costate.interval.internal.arithmetic.Special;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;

/**
 * All that the guaranteed methods know of one function y = g(a, b). A function of one argument gets it as both a and b.
 * No operand is empty.
 *
 * @param image bounds y where it is defined
 * @param grade the {@link Grade} of g on its operands' ranges
 * @param preimage bounds an operand, given bounds on y
 * @param companions what its Taylor recurrence reads: ∂g/∂a and ∂g/∂b, or for a kink its two branches
 */
public record IntervalFunction(
        BinaryOperator<Interval> image,
        ToIntBiFunction<Interval, Interval> grade,
        Preimage preimage,
        Companions companions) {
    private static final Interval TEN = Interval.of(10);
    private static final Interval ZERO = Interval.of(0);
    private static final Map<Operation, IntervalFunction> ALL = new EnumMap<>(Operation.class);

    static {
        for (Operation operation : Operation.values()) {
            if (covers(operation)) {
                ALL.put(operation, define(operation));
            }
        }
    }

    /** Bounds the operand at a position, and loses no value of it for which y can lie in its bounds. */
    @FunctionalInterface
    public interface Preimage {
        Interval of(int position, Interval y, Interval a, Interval b);
    }

    /** Adds nodes to a graph in which y is the function of a and b. */
    @FunctionalInterface
    public interface Companions {
        int[] of(Graph graph, int y, int a, int b);
    }

    /** Adds the derivative of y = g(a) to a graph. Differentiating it again and again must lead back to known nodes. */
    @FunctionalInterface
    private interface Derivative {
        int of(Graph graph, int y, int a);
    }

    /** Tells whether an operation is described here. Arithmetic and logic have code of their own, for speed. */
    public static boolean covers(Operation operation) {
        return switch (operation.family()) {
            case POWER, SMOOTH, KINK, STEP, REMAINDER -> true;
            case LEAF, ARITHMETIC, COMPARISON, LOGIC, CHOICE -> false;
        };
    }

    public static IntervalFunction of(Operation operation) {
        return Objects.requireNonNull(ALL.get(operation));
    }

    private static IntervalFunction define(Operation op) {
        return switch (op) {
            case EXP -> monotonic(op, Interval::exp, Interval::log, (g, y, a) -> y);
            case EXPM1 -> monotonic(op, Elementary::expm1, Elementary::log1p, (g, y, a) -> g.apply(Operation.EXP, a));
            case LOG -> monotonic(op, Interval::log, Interval::exp, (g, y, a) -> inverse(g, a));
            case LOG10 ->
                monotonic(
                        op,
                        Interval::log10,
                        TEN::pow,
                        (g, y, a) -> inverse(g, g.multiply(g.apply(Operation.LOG, g.constant(10)), a)));
            case LOG1P ->
                monotonic(op, Elementary::log1p, Elementary::expm1, (g, y, a) -> inverse(g, g.add(g.one(), a)));
            case SQRT -> monotonic(op, Interval::sqrt, y -> y.multiply(y), (g, y, a) -> g.divide(g.constant(0.5), y));
            case SIN -> smooth(op, Interval::sin, Reverse::sin, (g, y, a) -> g.apply(Operation.COS, a));
            case COS -> smooth(op, Interval::cos, Reverse::cos, (g, y, a) -> g.negate(g.apply(Operation.SIN, a)));
            case TAN -> tangent();
            case ASIN ->
                monotonic(op, Interval::asin, Interval::sin, (g, y, a) -> inverseRoot(g, oneMinusSquare(g, a)));
            case ACOS ->
                monotonic(
                        op, Interval::acos, Interval::cos, (g, y, a) -> g.negate(inverseRoot(g, oneMinusSquare(g, a))));
            case ATAN -> monotonic(op, Interval::atan, Interval::tan, (g, y, a) -> inverse(g, onePlusSquare(g, a)));
            case SINH -> monotonic(op, Interval::sinh, Special::asinh, (g, y, a) -> g.apply(Operation.COSH, a));
            case COSH -> smooth(op, Interval::cosh, Reverse::cosh, (g, y, a) -> g.apply(Operation.SINH, a));
            case TANH -> monotonic(op, Interval::tanh, Special::atanh, (g, y, a) -> oneMinusSquare(g, y));
            case ASINH ->
                monotonic(op, Special::asinh, Interval::sinh, (g, y, a) -> inverseRoot(g, onePlusSquare(g, a)));
            case ACOSH ->
                monotonic(
                        op,
                        Special::acosh,
                        Interval::cosh,
                        (g, y, a) -> inverseRoot(g, g.negate(oneMinusSquare(g, a))));
            case ATANH -> monotonic(op, Special::atanh, Interval::tanh, (g, y, a) -> inverse(g, oneMinusSquare(g, a)));
            case ERF ->
                smooth(op, Special::erf, (y, x) -> Reverse.increasing(Special::erf, y, x), (g, y, a) -> bell(g, a));
            case ATAN2 -> angle();
            case HYPOT -> hypotenuse();
            case POWER -> power();
            case ABS -> absolute();
            case MIN -> extreme(Interval::min, Elementary.NOT_NEGATIVE);
            case MAX -> extreme(Interval::max, Elementary.NOT_NEGATIVE.negate());
            case SIGN -> step(Interval::sign, Reverse::sign);
            case FLOOR -> step(Elementary::floor, Reverse::floor);
            case MOD -> remainder();
            case CONSTANT,
                    LOAD,
                    ADD,
                    SUBTRACT,
                    MULTIPLY,
                    DIVIDE,
                    NEGATE,
                    CHAIN,
                    LESS,
                    LESS_OR_EQUAL,
                    EQUAL,
                    AND,
                    OR,
                    NOT,
                    OR_ELSE,
                    SELECT -> throw new IllegalArgumentException(op + " is no function");
        };
    }

    private static IntervalFunction monotonic(
            Operation operation,
            UnaryOperator<Interval> image,
            UnaryOperator<Interval> inverse,
            Derivative derivative) {
        return smooth(operation, image, (y, x) -> inverse.apply(y), derivative);
    }

    /** Describes a function that is smooth inside its domain, and defined at an end of it if it is finite there. */
    private static IntervalFunction smooth(
            Operation operation,
            UnaryOperator<Interval> image,
            BinaryOperator<Interval> preimage,
            Derivative derivative) {
        double start = operation.domainStart();
        double end = operation.domainEnd();
        int atStart = gradeAt(operation, start);
        int atEnd = gradeAt(operation, end);
        return new IntervalFunction(
                (a, b) -> image.apply(a),
                (a, b) -> Math.min(
                        a.lower() == start ? atStart : Grade.of(a.lower() > start, false),
                        a.upper() == end ? atEnd : Grade.of(a.upper() < end, false)),
                (position, y, a, b) -> preimage.apply(y, a),
                (graph, y, a, b) -> new int[] {derivative.of(graph, y, a)});
    }

    private static int gradeAt(Operation operation, double end) {
        return Grade.of(Double.isInfinite(end), Double.isFinite(operation.apply(end, 0, 0)));
    }

    private static IntervalFunction step(UnaryOperator<Interval> image, UnaryOperator<Interval> preimage) {
        return new IntervalFunction(
                (a, b) -> image.apply(a),
                (a, b) -> Grade.of(image.apply(a).width() == 0, true),
                (position, y, a, b) -> preimage.apply(y),
                (graph, y, a, b) -> new int[0]);
    }

    private static IntervalFunction tangent() {
        return new IntervalFunction(
                (a, b) -> a.tan(),
                (a, b) -> Grade.of(a.tan().isBounded(), false),
                (position, y, a, b) -> Reverse.tan(y, a),
                (graph, y, a, b) -> new int[] {onePlusSquare(graph, y)});
    }

    /** The model language gives the origin the angle 0. */
    private static IntervalFunction angle() {
        return new IntervalFunction(
                (a, b) -> a.contains(0) && b.contains(0) ? a.atan2(b).hull(ZERO) : a.atan2(b),
                (a, b) -> Grade.of(b.lower() > 0 || !a.contains(0), true),
                (position, y, a, b) -> Interval.ENTIRE,
                (graph, y, a, b) -> {
                    int distance = graph.add(square(graph, a), square(graph, b));
                    return new int[] {graph.divide(b, distance), graph.negate(graph.divide(a, distance))};
                });
    }

    private static IntervalFunction hypotenuse() {
        return new IntervalFunction(
                (a, b) ->
                        a.abs().multiply(a.abs()).add(b.abs().multiply(b.abs())).sqrt(),
                (a, b) -> Grade.of(!a.contains(0) || !b.contains(0), true),
                (position, y, a, b) -> y.hull(y.negate()),
                (graph, y, a, b) -> new int[] {graph.divide(a, y), graph.divide(b, y)});
    }

    private static IntervalFunction power() {
        return new IntervalFunction(
                Interval::pow,
                (a, b) -> Grade.of(
                        a.lower() > 0 || (Powers.isWhole(b) && (b.lower() >= 0 || !a.contains(0))),
                        a.lower() == 0 && b.lower() >= 0),
                (position, y, a, b) -> position == 0 ? Reverse.base(y, a, b) : Reverse.exponent(y, a, b),
                (graph, y, a, b) -> new int[] {
                    graph.isInvariant(a) ? graph.zero() : graph.divide(graph.multiply(b, y), a),
                    graph.isInvariant(b) ? graph.zero() : graph.multiply(y, graph.apply(Operation.LOG, a))
                });
    }

    private static IntervalFunction absolute() {
        return new IntervalFunction(
                (a, b) -> a.abs(),
                (a, b) -> a.lower() >= 0 || a.upper() <= 0 ? Grade.SMOOTH : Grade.LIPSCHITZ,
                (position, y, a, b) -> Reverse.abs(y, a),
                (graph, y, a, b) -> new int[] {a, graph.negate(a)});
    }

    /** Describes min or max. The operand that is not chosen lies on one side of the result. */
    private static IntervalFunction extreme(BinaryOperator<Interval> image, Interval side) {
        return new IntervalFunction(
                image,
                (a, b) -> a.upper() <= b.lower() || b.upper() <= a.lower() ? Grade.SMOOTH : Grade.LIPSCHITZ,
                (position, y, a, b) -> (position == 0 ? b : a).intersects(y) ? y.add(side) : y,
                (graph, y, a, b) -> new int[] {a, b});
    }

    private static IntervalFunction remainder() {
        return new IntervalFunction(
                Elementary::mod,
                (a, b) -> b.contains(0)
                        ? Grade.PARTIAL
                        : Grade.of(Elementary.floor(a.divide(b)).width() == 0, true),
                (position, y, a, b) ->
                        position == 0 ? y.add(Elementary.floor(a.divide(b)).multiply(b)) : b,
                (graph, y, a, b) -> new int[] {
                    graph.one(), graph.negate(graph.apply(Operation.FLOOR, graph.apply(Operation.DIVIDE, a, b)))
                });
    }

    private static int bell(Graph graph, int a) {
        int height = graph.divide(graph.constant(2), graph.apply(Operation.SQRT, graph.constant(Math.PI, 1)));
        return graph.multiply(height, graph.apply(Operation.EXP, graph.negate(square(graph, a))));
    }

    private static int square(Graph graph, int a) {
        return graph.apply(Operation.MULTIPLY, a, a);
    }

    private static int onePlusSquare(Graph graph, int a) {
        return graph.add(graph.one(), square(graph, a));
    }

    private static int oneMinusSquare(Graph graph, int a) {
        return graph.subtract(graph.one(), square(graph, a));
    }

    private static int inverse(Graph graph, int a) {
        return graph.apply(Operation.DIVIDE, graph.one(), a);
    }

    private static int inverseRoot(Graph graph, int a) {
        return inverse(graph, graph.apply(Operation.SQRT, a));
    }
}
