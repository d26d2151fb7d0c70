package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import org.costate.core.InputException;
import org.junit.jupiter.api.Test;

class IntervalTest {
    private static final MathContext FINE = new MathContext(2500);

    @Test
    void basicOperationsGiveTheTwoDoublesAroundTheExactResult() {
        Random random = new Random(1);
        for (int trial = 0; trial < 1500; trial++) {
            double a = anyDouble(random);
            double b = anyDouble(random);
            BigDecimal first = new BigDecimal(a);
            BigDecimal second = new BigDecimal(b);
            assertThat(Interval.of(a).add(Interval.of(b))).isEqualTo(Interval.around(first.add(second)));
            assertThat(Interval.of(a).subtract(Interval.of(b))).isEqualTo(Interval.around(first.subtract(second)));
            assertThat(Interval.of(a).multiply(Interval.of(b))).isEqualTo(Interval.around(first.multiply(second)));
            assertThat(Interval.of(a).divide(Interval.of(b))).isEqualTo(Interval.around(first.divide(second, FINE)));
            Interval root = Interval.of(Math.abs(a)).sqrt();
            assertThat(first.abs()).isBetween(new BigDecimal(root.lower()).pow(2), new BigDecimal(root.upper()).pow(2));
            assertThat(root.upper()).isLessThanOrEqualTo(Math.nextUp(root.lower()));
        }
    }

    /** Half are ordinary; the others make results underflow and overflow. */
    private static double anyDouble(Random random) {
        int exponent = random.nextBoolean() ? random.nextInt(8) - 4 : random.nextInt(2090) - 1070;
        return Math.scalb((1 + random.nextDouble()) * (random.nextBoolean() ? 1 : -1), exponent);
    }

    @Test
    void undefinedPointsAreLeftOut() {
        assertThat(Interval.of(-2, 4).sqrt()).isEqualTo(Interval.of(0, 2));
        assertThat(Interval.of(-2, -1).log().isEmpty()).isTrue();
        assertThat(Interval.of(1, 3).divide(Interval.of(-1, 2))).isEqualTo(Interval.ENTIRE);
        assertThat(Interval.of(1, 3).divide(Interval.of(0))).isEqualTo(Interval.EMPTY);
        assertThat(Interval.EMPTY.multiply(Interval.of(0))).isEqualTo(Interval.EMPTY);
        assertThat(Interval.of(-2).pow(Interval.of(2.5, 3.5)).contains(-8)).isTrue();
        assertThat(Interval.of(-2).pow(Interval.of(2.1, 2.9))).isEqualTo(Interval.EMPTY);
    }

    @Test
    void textIsRoundedOutward() {
        assertThat(Interval.of(-1.0 / 3, 2.0 / 3).format(3)).isEqualTo("[-0.334, 0.667]");
        assertThat(Interval.of(0.1).format(3)).isEqualTo("[0.1, 0.101]");
        assertThat(Interval.of(1.29e-9, Double.POSITIVE_INFINITY).format(2)).isEqualTo("[1.2e-9, inf]");
        assertThatThrownBy(() -> Interval.of(2, 1)).isInstanceOf(InputException.class);
    }
}
