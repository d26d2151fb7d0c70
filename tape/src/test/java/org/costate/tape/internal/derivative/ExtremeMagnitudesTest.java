package org.costate.tape.internal.derivative;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.tape.internal.graph.Operation.ADD;
import static org.costate.tape.internal.graph.Operation.DIVIDE;
import static org.costate.tape.internal.graph.Operation.EXP;
import static org.costate.tape.internal.graph.Operation.LOG;
import static org.costate.tape.internal.graph.Operation.MULTIPLY;
import static org.costate.tape.internal.graph.Operation.POWER;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Operation.Family;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;
import org.junit.jupiter.api.Test;

/** The reference is the textbook's chain rule in decimals of 40 digits, whose exponents have no bound. */
class ExtremeMagnitudesTest {
    private static final MathContext DIGITS = new MathContext(40);
    private static final BigDecimal ONE = BigDecimal.ONE;
    private static final Operation[] FUNCTIONS = Stream.of(Operation.values())
            .filter(operation -> operation.family() == Family.SMOOTH && operation.isFunction())
            .toArray(Operation[]::new);

    private final Graph graph = new Graph();
    private final int x = graph.load(Port.STATE, 0);
    private final int logistic = graph.apply(ADD, graph.one(), graph.apply(EXP, x));

    /** Returns the derivative from the Jacobian, the tangent and the adjoint. */
    private static double[] derivatives(Tape tape, double at) {
        Variables variables = new Variables(1, 0, 0, 0);
        double[][] ports = {{}, {}, {at}, {1}};
        return Stream.of(
                        new Differentiation(tape, variables).jacobian().entries(),
                        new Differentiation(tape, variables).tangent(),
                        new Differentiation(tape, variables).adjoint())
                .mapToDouble(derived -> Arrays.stream(derived.evaluate(ports)).sum())
                .toArray();
    }

    private void check(int node, double at, double expected) {
        for (double derivative : derivatives(graph.tape(node), at)) {
            assertThat(derivative).isCloseTo(expected, withinPercentage(1e-9));
        }
    }

    @Test
    void aHugeDenominatorLosesNothing() {
        int falling = graph.apply(DIVIDE, graph.one(), logistic);
        check(falling, 400, -Math.exp(-400));
        check(graph.apply(LOG, falling), 700, -1);
        check(graph.apply(POWER, logistic, graph.constant(-1)), 400, -Math.exp(-400));
        check(
                graph.apply(DIVIDE, graph.constant(1e200), graph.apply(POWER, x, graph.constant(1020))),
                2,
                -510e200 * 0x1p-1020);
        int rising = graph.apply(DIVIDE, graph.apply(EXP, x), logistic);
        assertThat(Arrays.stream(derivatives(graph.tape(rising), 380))).allMatch(slope -> Math.abs(slope) < 1e-15);
    }

    @Test
    void aSteepSwitchStaysFiniteWhereItsExponentialNearlyOverflows() {
        int steep = graph.apply(EXP, graph.apply(MULTIPLY, graph.constant(100), x));
        int falling = graph.apply(DIVIDE, graph.constant(1e10), graph.apply(ADD, graph.one(), steep));
        check(falling, 7.0625, -1e12 * Math.exp(-706.25));
        assertThat(Arrays.stream(derivatives(graph.tape(falling), 9))).allMatch(slope -> slope == 0);
    }

    @Test
    void squaresNeitherOverflowNorCancel() {
        check(graph.apply(Operation.ATAN, graph.apply(EXP, x)), 400, Math.exp(-400));
        check(graph.apply(Operation.ATAN2, x, graph.constant(1e-200)), 1e-200, 0.5e200);
        check(graph.apply(Operation.ASINH, x), 1e200, 1e-200);
        check(graph.apply(Operation.ACOSH, x), 1e200, 1e-200);
        check(graph.apply(Operation.ASIN, x), 1 - 0x1p-28, 1 / Math.sqrt(0x1p-28 * (2 - 0x1p-28)));
        check(graph.apply(Operation.TANH, x), 300, 4 * Math.exp(-600));
    }

    /**
     * A formula is hard if the derivative of one of its parts, or that with respect to one, is out of range, so that the
     * plain chain rule cannot succeed. No fixed order of multiplication suits all of those.
     */
    @Test
    void randomFormulasWhoseValuesStayInRangeHaveTheirTrueDerivatives() {
        Random random = new Random(1);
        List<String> wrong = new ArrayList<>();
        int hard = 0;
        int ordinary = 0;
        for (int trial = 0; trial < 6000; trial++) {
            Graph formula = new Graph();
            Tape tape = formula.tape(grow(formula, random, 3));
            double at = (random.nextBoolean() ? 1 : -1)
                    * (random.nextBoolean() ? 700 * random.nextDouble() : magnitude(random));
            double[] trace = tape.trace(new double[0], new double[0], new double[] {at});
            Reference reference = new Reference(tape, trace);
            if (reference.exists()) {
                double[] found = derivatives(tape, at);
                String label = text(tape, tape.result(0)) + " at " + at + ": " + Arrays.toString(found) + " for "
                        + reference.derivative();
                boolean right = Arrays.stream(found)
                        .allMatch(slope -> Math.abs(slope - reference.derivative()) <= 1e-11 * reference.size());
                assertThat(right || reference.isHard()).as(label).isTrue();
                hard += reference.isHard() ? 1 : 0;
                ordinary += reference.isHard() ? 0 : 1;
                if (!right) {
                    wrong.add(label);
                }
            }
        }
        assertThat(ordinary).isGreaterThan(1500);
        assertThat(wrong).hasSizeLessThan(hard / 20);
    }

    private static boolean isInRange(double value) {
        return Math.abs(value) > 1e-300 && Math.abs(value) < 1e300;
    }

    private static double magnitude(Random random) {
        return Math.pow(10, 500 * random.nextDouble() - 250);
    }

    private static int grow(Graph graph, Random random, int depth) {
        if (depth == 0) {
            int variable = graph.load(Port.STATE, 0);
            return switch (random.nextInt(6)) {
                case 0 -> graph.constant(magnitude(random));
                case 1 -> graph.one();
                case 2, 3 -> graph.apply(EXP, random.nextBoolean() ? variable : graph.negate(variable));
                default -> variable;
            };
        }
        int a = grow(graph, random, depth - 1);
        Operation[] choices = {
            ADD, Operation.SUBTRACT, MULTIPLY, DIVIDE, DIVIDE, POWER, FUNCTIONS[random.nextInt(FUNCTIONS.length)]
        };
        Operation operation = choices[Math.min(choices.length - 1, random.nextInt(choices.length + 1))];
        if (operation == POWER) {
            return graph.apply(POWER, a, graph.constant((random.nextInt(13) - 6) / 2.0 + 0.25 * random.nextInt(2)));
        }
        return graph.apply(operation, a, operation.arity() > 1 ? grow(graph, random, random.nextInt(depth)) : 0);
    }

    private static String text(Tape tape, int node) {
        Operation operation = tape.operation(node);
        if (operation.arity() == 0) {
            return operation == Operation.LOAD ? "x" : Double.toString(tape.value(node));
        }
        String second = operation.arity() > 1 ? ", " + text(tape, tape.operand(node, 1)) : "";
        return operation.spelling() + "(" + text(tape, tape.operand(node, 0)) + second + ")";
    }

    private static final class Reference {
        private final Tape tape;
        private final BigDecimal[][] slopes;
        private final BigDecimal[] tangents;

        /** The sums of the sizes of the tangents' terms, to which rounding errors are in proportion. */
        private final BigDecimal[] sizes;

        private boolean exists;

        Reference(Tape tape, double[] trace) {
            this.tape = tape;
            slopes = new BigDecimal[tape.size()][2];
            tangents = new BigDecimal[tape.size()];
            sizes = new BigDecimal[tape.size()];
            exists = Arrays.stream(trace).allMatch(ExtremeMagnitudesTest::isInRange);
            for (int node = 0; node < tape.size() && exists; node++) {
                tangents[node] = tape.operation(node) == Operation.LOAD ? ONE : BigDecimal.ZERO;
                sizes[node] = tangents[node];
                for (int position = 0; position < tape.operation(node).arity() && exists; position++) {
                    int operand = tape.operand(node, position);
                    BigDecimal slope = tape.isConstant(operand)
                            ? BigDecimal.ZERO
                            : slope(
                                    tape.operation(node),
                                    position,
                                    trace[tape.operand(node, 0)],
                                    trace[tape.operand(node, 1)],
                                    trace[node]);
                    exists = slope != null;
                    if (exists) {
                        slopes[node][position] = slope;
                        tangents[node] = tangents[node].add(slope.multiply(tangents[operand]), DIGITS);
                        sizes[node] = sizes[node].add(slope.abs().multiply(sizes[operand]), DIGITS);
                    }
                }
            }
        }

        boolean exists() {
            return exists && isInRange(size());
        }

        double derivative() {
            return tangents[tape.result(0)].doubleValue();
        }

        double size() {
            return sizes[tape.result(0)].doubleValue();
        }

        boolean isHard() {
            return isHard(tape.result(0), ONE);
        }

        private boolean isHard(int node, BigDecimal adjoint) {
            boolean hard = !isInRange(sizes[node].doubleValue()) || !isInRange(adjoint.doubleValue());
            for (int position = 0; position < tape.operation(node).arity(); position++) {
                hard |= isHard(tape.operand(node, position), adjoint.multiply(slopes[node][position], DIGITS));
            }
            return hard && !tape.isConstant(node);
        }
    }

    /** Returns null where the slope is infinite, or where it is an exponential that is itself out of range. */
    private static BigDecimal slope(Operation operation, int position, double first, double second, double value) {
        BigDecimal a = new BigDecimal(first, DIGITS);
        BigDecimal b = new BigDecimal(second, DIGITS);
        BigDecimal y = new BigDecimal(value, DIGITS);
        BigDecimal square = a.multiply(a);
        return switch (operation) {
            case ADD -> ONE;
            case SUBTRACT -> position == 0 ? ONE : ONE.negate();
            case NEGATE -> ONE.negate();
            case MULTIPLY -> position == 0 ? b : a;
            case DIVIDE -> position == 0 ? over(ONE, b) : over(a.negate(), b.multiply(b));
            case POWER -> over(b.multiply(y), a);
            case EXP -> y;
            case EXPM1 -> inRange(Math.exp(first));
            case LOG -> over(ONE, a);
            case LOG10 -> over(ONE, a.multiply(new BigDecimal(Math.log(10))));
            case LOG1P -> over(ONE, a.add(ONE));
            case SQRT -> over(ONE, y.add(y));
            case SIN -> inRange(Math.cos(first));
            case COS -> inRange(-Math.sin(first));
            case TAN -> ONE.add(y.multiply(y));
            case ASIN -> over(ONE, ONE.subtract(square).sqrt(DIGITS));
            case ACOS -> over(ONE.negate(), ONE.subtract(square).sqrt(DIGITS));
            case ATAN -> over(ONE, ONE.add(square));
            case ATAN2 -> over(position == 0 ? b : a.negate(), square.add(b.multiply(b)));
            case SINH -> inRange(Math.cosh(first));
            case COSH -> inRange(Math.sinh(first));
            case TANH -> Math.abs(first) < 690 ? over(ONE, new BigDecimal(Math.cosh(first)).pow(2)) : null;
            case ASINH -> over(ONE, square.add(ONE).sqrt(DIGITS));
            case ACOSH -> over(ONE, square.subtract(ONE).sqrt(DIGITS));
            case ATANH -> over(ONE, ONE.subtract(square));
            case ERF -> inRange(2 / Math.sqrt(Math.PI) * Math.exp(-first * first));
            default -> throw new IllegalArgumentException("give the textbook's derivative of " + operation);
        };
    }

    private static BigDecimal over(BigDecimal dividend, BigDecimal divisor) {
        return divisor.signum() == 0 ? null : dividend.divide(divisor, DIGITS);
    }

    private static BigDecimal inRange(double value) {
        return isInRange(value) ? new BigDecimal(value, DIGITS) : null;
    }
}
