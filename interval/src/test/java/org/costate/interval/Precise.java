package org.costate.interval;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Equations;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.hipparchus.dfp.Dfp;
import org.hipparchus.dfp.DfpField;

/** An independent reference in 40 decimal digits: formulas, and solutions by extrapolated midpoint steps. */
public final class Precise {
    private static final DfpField FIELD = new DfpField(40);
    private static final Dfp ZERO = FIELD.getZero();
    private static final Dfp ONE = FIELD.getOne();
    private static final Dfp UNDEFINED = ZERO.newInstance((byte) 1, Dfp.QNAN);

    private Precise() {}

    public static Dfp of(double value) {
        return FIELD.newDfp(new BigDecimal(value).round(new MathContext(44)).toString());
    }

    public static Dfp of(String decimal) {
        return FIELD.newDfp(decimal);
    }

    public static Dfp[] of(double[] values) {
        return Arrays.stream(values).mapToObj(Precise::of).toArray(Dfp[]::new);
    }

    /** Tells whether an interval holds a value, allowing for the reference's own error, far below that of a double. */
    public static boolean holds(Interval interval, Dfp value) {
        Dfp slack = value.abs().add(of("1e-6")).multiply(of("1e-22"));
        return !interval.isEmpty()
                && (Double.isInfinite(interval.lower()) || of(interval.lower()).lessThan(value.add(slack)))
                && (Double.isInfinite(interval.upper()) || of(interval.upper()).greaterThan(value.subtract(slack)));
    }

    /** Evaluates a tape; a result that is undefined is NaN. */
    public static Dfp[] evaluate(Tape tape, Dfp[] parameters, Dfp[] signals, Dfp[] states) {
        Dfp[] values = new Dfp[tape.size()];
        for (int node = 0; node < values.length; node++) {
            Operation operation = tape.operation(node);
            if (operation == Operation.CONSTANT) {
                values[node] = tape.value(node) == Math.PI ? FIELD.getPi() : of(Double.toString(tape.value(node)));
            } else if (operation == Operation.LOAD) {
                Port port = tape.port(node);
                values[node] = (port == Port.PARAMETER ? parameters : port == Port.SIGNAL ? signals : states)
                        [tape.index(node)];
            } else {
                Dfp a = values[tape.operand(node, 0)];
                Dfp b = operation.arity() > 1 ? values[tape.operand(node, 1)] : ZERO;
                Dfp c = operation.arity() > 2 ? values[tape.operand(node, 2)] : ZERO;
                values[node] = logic(operation, a, b, c);
            }
        }
        return Arrays.stream(tape.results()).mapToObj(node -> values[node]).toArray(Dfp[]::new);
    }

    private static Dfp logic(Operation operation, Dfp a, Dfp b, Dfp c) {
        if (operation == Operation.SELECT) {
            return a.isNaN() ? UNDEFINED : a.isZero() ? c : b;
        }
        if ((operation == Operation.AND && (a.equals(ZERO) || b.equals(ZERO)))
                || (operation == Operation.OR && (a.equals(ONE) || b.equals(ONE)))) {
            return operation == Operation.AND ? ZERO : ONE;
        }
        Dfp value = a.isNaN() || b.isNaN() ? UNDEFINED : apply(operation, a, b);
        return value.isInfinite() ? UNDEFINED : value;
    }

    private static Dfp apply(Operation operation, Dfp a, Dfp b) {
        return switch (operation) {
            case ADD -> a.add(b);
            case SUBTRACT -> a.subtract(b);
            case MULTIPLY -> a.multiply(b);
            case DIVIDE -> b.isZero() ? UNDEFINED : a.divide(b);
            case POWER -> power(a, b);
            case NEGATE -> a.negate();
            case EXP -> a.exp();
            case LOG -> a.greaterThan(ZERO) ? a.log() : UNDEFINED;
            case LOG10 -> a.greaterThan(ZERO) ? a.log().divide(FIELD.getLn10()) : UNDEFINED;
            case SQRT -> a.lessThan(ZERO) ? UNDEFINED : a.sqrt();
            case SIN -> a.sin();
            case COS -> a.cos();
            case TAN -> a.tan();
            case ASIN ->
                a.abs().greaterThan(ONE)
                        ? UNDEFINED
                        : angle(a, ONE.subtract(a.multiply(a)).sqrt());
            case ACOS ->
                a.abs().greaterThan(ONE)
                        ? UNDEFINED
                        : angle(ONE.subtract(a.multiply(a)).sqrt(), a);
            case ATAN -> a.atan();
            case ATAN2 -> angle(a, b);
            case SINH -> a.sinh();
            case COSH -> a.cosh();
            case TANH -> a.tanh();
            case EXPM1 -> a.exp().subtract(ONE);
            case LOG1P -> apply(Operation.LOG, a.add(ONE), b);
            case ASINH -> a.abs().add(a.multiply(a).add(ONE).sqrt()).log().copySign(a);
            case ACOSH ->
                a.lessThan(ONE)
                        ? UNDEFINED
                        : a.add(a.multiply(a).subtract(ONE).sqrt()).log();
            case ATANH ->
                a.abs().lessThan(ONE) ? ONE.add(a).divide(ONE.subtract(a)).log().divide(2) : UNDEFINED;
            case ERF -> erf(a);
            case FLOOR -> a.floor();
            case MOD ->
                b.isZero() ? UNDEFINED : a.subtract(b.multiply(a.divide(b).floor()));
            case EQUAL -> a.equals(b) ? ONE : ZERO;
            case ABS -> a.abs();
            case SIGN -> a.isZero() ? ZERO : a.lessThan(ZERO) ? ONE.negate() : ONE;
            case MIN -> a.lessThan(b) ? a : b;
            case MAX -> a.lessThan(b) ? b : a;
            case LESS -> a.lessThan(b) ? ONE : ZERO;
            case LESS_OR_EQUAL -> a.greaterThan(b) ? ZERO : ONE;
            case AND, OR -> a;
            case NOT -> ONE.subtract(a);
            default -> throw new IllegalArgumentException(operation.name());
        };
    }

    /** Maclaurin's alternating series, which keeps 24 of the 40 digits up to 6. */
    private static Dfp erf(Dfp x) {
        Dfp sum = ZERO;
        Dfp term = x;
        for (int n = 0; term.abs().greaterThan(x.abs().multiply(of("1e-40"))); n++) {
            sum = sum.add(term.divide(2 * n + 1));
            term = term.multiply(x).multiply(x).divide(n + 1).negate();
        }
        return sum.multiply(2).divide(FIELD.getPi().sqrt());
    }

    private static Dfp angle(Dfp y, Dfp x) {
        Dfp half = y.lessThan(ZERO) ? FIELD.getPi().negate() : FIELD.getPi();
        if (x.isZero()) {
            return y.isZero() ? ZERO : half.divide(2);
        }
        return y.divide(x).atan().add(x.lessThan(ZERO) ? half : ZERO);
    }

    private static Dfp power(Dfp base, Dfp exponent) {
        if (base.isZero()) {
            return exponent.isZero() ? ONE : exponent.lessThan(ZERO) ? UNDEFINED : ZERO;
        }
        if (exponent.rint().equals(exponent) && exponent.abs().lessThan(of(1000))) {
            return base.pow(exponent.intValue());
        }
        return base.lessThan(ZERO) ? UNDEFINED : base.log().multiply(exponent).exp();
    }

    /** Integrates a smooth model without inputs from t = 0, and returns the states after each of some equal steps. */
    public static List<Dfp[]> solve(Model model, double[] parameters, double step, int steps) {
        Equations equations = CompiledModel.of(model).definition().equations();
        Dfp[] values = of(parameters);
        BiFunction<Dfp, Dfp[], Dfp[]> rates = (time, x) -> evaluate(equations.rates(), values, new Dfp[] {time}, x);
        List<Dfp[]> states = new ArrayList<>();
        Dfp[] state = evaluate(equations.initialValues(), values, null, null);
        for (int index = 0; index < steps; index++) {
            state = extrapolate(rates, of(step).multiply(index), of(step), state);
            states.add(state);
        }
        return states;
    }

    private static Dfp[] extrapolate(BiFunction<Dfp, Dfp[], Dfp[]> rates, Dfp time, Dfp step, Dfp[] start) {
        int levels = 11;
        Dfp[][] table = new Dfp[levels + 1][];
        for (int level = 1; level <= levels; level++) {
            Dfp part = step.divide(2 * level);
            Dfp[] before = start;
            Dfp[] now = combine(start, part, rates.apply(time, start));
            for (int k = 1; k < 2 * level; k++) {
                Dfp[] next = combine(before, part.multiply(2), rates.apply(time.add(part.multiply(k)), now));
                before = now;
                now = next;
            }
            table[level] = now;
            for (int lower = level - 1; lower >= 1; lower--) {
                Dfp weight = ONE.multiply(lower * lower).divide(level * level - lower * lower);
                table[lower] = combine(table[lower + 1], weight, combine(table[lower + 1], ONE.negate(), table[lower]));
            }
        }
        return table[1];
    }

    private static Dfp[] combine(Dfp[] a, Dfp factor, Dfp[] b) {
        return IntStream.range(0, a.length)
                .mapToObj(i -> a[i].add(factor.multiply(b[i])))
                .toArray(Dfp[]::new);
    }
}
