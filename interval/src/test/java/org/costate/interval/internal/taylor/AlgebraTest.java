package org.costate.interval.internal.taylor;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.costate.interval.Interval;
import org.junit.jupiter.api.Test;

/** The arithmetic of the Taylor recurrences against exact decimals, where a missing rounding error shows at once. */
class AlgebraTest {
    @Test
    void everyRoundingIsPaidFor() {
        Random random = new Random(11);
        for (Algebra algebra : List.of(new IntervalAlgebra(), new ModelAlgebra(new Monomials(0, 0)))) {
            int first = algebra.allocate(3);
            int out = first + 2;
            for (int trial = 0; trial < 1000; trial++) {
                int exponent = trial % 10 == 0 ? -530 : 0;
                double a = Math.scalb(random.nextGaussian(), exponent + random.nextInt(20));
                double b = Math.scalb(random.nextGaussian(), exponent + random.nextInt(20));
                BigDecimal left = new BigDecimal(a);
                BigDecimal right = new BigDecimal(b);
                algebra.set(first, a, a);
                algebra.set(first + 1, b, b);
                algebra.add(out, first, first + 1);
                assertHolds(algebra.range(out), left.add(right));
                algebra.subtract(out, first, first + 1);
                assertHolds(algebra.range(out), left.subtract(right));
                algebra.scale(out, first, Interval.of(b));
                assertHolds(algebra.range(out), left.multiply(right));
                algebra.sumOfProducts(out, first, first, 1, 2);
                assertHolds(algebra.range(out), left.pow(2).add(right.pow(2)));
            }
        }
    }

    private static void assertHolds(Interval bounds, BigDecimal exact) {
        assertThat(exact).isBetween(new BigDecimal(bounds.lower()), new BigDecimal(bounds.upper()));
    }
}
