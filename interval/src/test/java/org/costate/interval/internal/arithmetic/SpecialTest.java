package org.costate.interval.internal.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.IntervalFunction;
import org.costate.tape.internal.graph.Operation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpecialTest {
    /** The values are from mpmath, at the double that is nearest to each argument. */
    @ParameterizedTest
    @CsvSource({
        "ERF, 1e-300, 1.1283791670955126021723160763e-300",
        "ERF, -0.3, -0.328626759459127416189617985318",
        "ERF, 2.5, 0.99959304798255504106043578426",
        "ERF, 5.9, 0.999999999999999928095902164495",
        "ERF, 6.5, 0.999999999999999999961578516729",
        "ASINH, 1e-300, 1.00000000000000002505909183521e-300",
        "ASINH, -0.7, -0.652666566082355750427480717385",
        "ASINH, 1e+300, 691.468675078773650567319428782",
        "ACOSH, 1.0000000001, 0.000014142136208675861354593558235",
        "ACOSH, 1.5, 0.962423650119206894995517826849",
        "ACOSH, 1e+300, 691.468675078773650567319428782",
        "ATANH, 1e-300, 1.00000000000000002505909183521e-300",
        "ATANH, -0.9999999999, -11.8594990138550172846764061615",
        "EXPM1, 1e-20, 9.9999999999999994515827145421e-21",
        "EXPM1, -30.0, -0.999999999999906423770311598254",
        "LOG1P, 1e-20, 9.9999999999999994514827145421e-21",
        "LOG1P, -0.9999, -9.21034037197629287019600864033",
    })
    void aPointIsEnclosedClosely(Operation operation, double x, BigDecimal expected) {
        Interval value = IntervalFunction.of(operation).image().apply(Interval.of(x), Interval.of(x));
        assertThat(expected).isBetween(new BigDecimal(value.lower()), new BigDecimal(value.upper()));
        assertThat(value.width()).isLessThan(1e-13 * value.magnitude());
    }

    @Test
    void openEndsAndTheEdgesOfDomainsAreKept() {
        assertThat(Special.erf(Interval.ENTIRE)).isEqualTo(Elementary.UNIT);
        assertThat(Special.asinh(Interval.ENTIRE)).isEqualTo(Interval.ENTIRE);
        assertThat(Special.acosh(Interval.ENTIRE)).isEqualTo(Elementary.NOT_NEGATIVE);
        assertThat(Special.atanh(Interval.of(-2, 2))).isEqualTo(Interval.ENTIRE);
        assertThat(Special.atanh(Interval.of(1, 2)).isEmpty()).isTrue();
        assertThat(Elementary.mod(Interval.of(25, 30), Interval.of(24))).isEqualTo(Interval.of(1, 6));
        assertThat(Elementary.mod(Interval.of(0, 100), Interval.of(-3))).isEqualTo(Interval.of(-3, 0));
    }
}
