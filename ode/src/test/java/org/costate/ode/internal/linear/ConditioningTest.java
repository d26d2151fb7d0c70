package org.costate.ode.internal.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fast exchange between A and B leaves the slow loss from B its digits, however the formulas are typed. */
class ConditioningTest {
    private static Run run(double rate, String equation, Scheme scheme) {
        String model = "parameter f = " + 3 * rate + ", b = " + 1.1 * rate + ", k = 1.3\nA' = -f*A + b*B\n" + equation
                + "\nA(0) = 1\nB(0) = 0";
        return new Run(model, Stepping.of(scheme), 1, 2, 3, 5);
    }

    @ParameterizedTest
    @CsvSource({
        "1e10, AUTO, B' = f*A - b*B - k*B",
        "1e12, AUTO, B' = f*A - (b + k)*B",
        "1e16, AUTO, B' = f*A - k*B - b*B",
        "1e16, EXACT, 7*B' = 7*f*A - 7*(b + k)*B",
        "1e20, AUTO, B' = f*A - (b + k)*B"
    })
    void valuesAndDerivativesAreThoseOfTheEquilibrium(double rate, Scheme scheme, String equation) {
        Run run = run(rate, equation, scheme);
        // B holds the share s = f/(f + b) of a sum that decays at the rate k s.
        double share = 3 / 4.1;
        double value = share * Math.exp(-1.3 * share * 5);
        double byLogOfF = value * (1 - share) * (1 - 1.3 * share * 5);
        assertThat(run.series("B")[3]).isCloseTo(value, withinPercentage(1e-6));
        double[] slopes = run.sensitivities("B");
        double[] scales = {3 * rate, 1.1 * rate, 1};
        Run.assertClose(scaled(slopes, scales), Run.values(byLogOfF, -byLogOfF, -5 * share * value), 1e-8);
        Run.assertClose(scaled(run.adjointGradient(), scales), scaled(run.tangentGradient(), scales), 1e-10);
    }

    private static double[] scaled(double[] slopes, double[] scales) {
        return IntStream.range(0, slopes.length)
                .mapToDouble(j -> slopes[j] * scales[j])
                .toArray();
    }

    @Test
    void anExchangeBeyondAllDigitsIsRefused() {
        assertThatThrownBy(() -> run(1e30, "B' = f*A - (b + k)*B", Scheme.AUTO).series("B"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContaining("rounding hides the slow rates");
    }
}
