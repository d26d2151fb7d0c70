package org.costate.interval.internal.arithmetic;

import java.util.function.UnaryOperator;
import org.costate.interval.Interval;

/**
 * Functions that {@link Math} lacks, so that no library promises how far off they are. Each is increasing, and is worked
 * out in interval arithmetic at the two ends of its argument.
 */
public final class Special {
    private static final Interval ONE = Interval.of(1);
    private static final Interval TWO = Interval.of(2);
    private static final Interval ERF_FACTOR = TWO.divide(Interval.PI.sqrt());

    /** From here on 1 - erf is below 2.2e-17, and so less than the gap below 1. */
    private static final double ERF_SATURATES = 6;

    private Special() {}

    public static Interval asinh(Interval x) {
        return odd(x, size -> {
            if (size.lower() > 1) {
                return size.log()
                        .add(ONE.add(ONE.add(square(ONE.divide(size))).sqrt()).log());
            }
            return Elementary.log1p(
                    size.add(square(size).divide(ONE.add(ONE.add(square(size)).sqrt()))));
        });
    }

    public static Interval acosh(Interval x) {
        return increasing(x.intersect(Interval.of(1, Double.POSITIVE_INFINITY)), end -> {
            if (end.lower() > 2) {
                return end.log()
                        .add(ONE.add(ONE.subtract(square(ONE.divide(end))).sqrt())
                                .log());
            }
            Interval excess = end.subtract(ONE);
            return Elementary.log1p(excess.add(excess.multiply(excess.add(TWO)).sqrt()));
        });
    }

    public static Interval atanh(Interval x) {
        Interval inside = x.intersect(Elementary.UNIT);
        return Elementary.log1p(inside)
                .subtract(Elementary.log1p(inside.negate()))
                .divide(TWO);
    }

    public static Interval erf(Interval x) {
        return odd(x, size -> size.lower() < ERF_SATURATES ? erfSeries(size) : Interval.of(Math.nextDown(1.0), 1))
                .intersect(Elementary.UNIT);
    }

    /**
     * Sums erf x = 2/√π·exp(-x²)·Σ 2ⁿx²ⁿ⁺¹/(1·3·…·(2n + 1)), whose terms are positive. Once each is at most half of the
     * one before, all that follow a term are together no greater than it.
     */
    private static Interval erfSeries(Interval x) {
        Interval growth = TWO.multiply(square(x));
        Interval term = x;
        Interval sum = x;
        for (int odd = 3; odd < 2 * growth.upper() || term.upper() > 0x1p-56 * sum.upper() + 0x1p-1070; odd += 2) {
            term = term.multiply(growth).divide(Interval.of(odd));
            sum = sum.add(term);
        }
        Interval tail = Interval.of(0, term.upper());
        return ERF_FACTOR.multiply(square(x).negate().exp()).multiply(sum.add(tail));
    }

    private static Interval square(Interval notNegative) {
        return notNegative.multiply(notNegative);
    }

    private static Interval odd(Interval x, UnaryOperator<Interval> ofSize) {
        return increasing(x, end -> end.lower() < 0 ? ofSize.apply(end.negate()).negate() : ofSize.apply(end));
    }

    private static Interval increasing(Interval x, UnaryOperator<Interval> atEnd) {
        if (x.isEmpty()) {
            return x;
        }
        Interval first = atEnd.apply(end(x.lower()));
        return x.lower() == x.upper() ? first : first.hull(atEnd.apply(end(x.upper())));
    }

    /** An open end stands for the numbers beyond all doubles. */
    private static Interval end(double bound) {
        return Interval.of(Math.min(bound, Double.MAX_VALUE), Math.max(bound, -Double.MAX_VALUE));
    }
}
