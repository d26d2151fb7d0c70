package org.costate.language.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FunctionsAndTablesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            function hill(x, half, n) = x^n/(half^n + x^n)     | hill(t,1,2)     | 0.8
            constant x = 100; function f(x, t) = x - t         | f(7, 1) + x + t | 108
            a = x; constant x = 3; function f(x) = a*x         | f(10)           | 30
            function f(x) = 2*x; function g(x) = f(f(x)) + t   | g(1)            | 6
            function inside(x) = 1 < x < 3                     | if(inside(t), 4, 5) | 4
            function pick(c, a) = if(c, a, -a)                 | pick(t > 5, 3)  | -3
            function slope(dx, dt) = dx/dt                     | slope(6, 3)     | 2
            function floor(x) = 9                              | floor(0.5)      | 9
            constant k[i] = i^2 for i in 1..3; function f(i) = k[i] | f(3)       | 9
            function f[i](x) = i*x for i in 1..3               | f[3](t)         | 6
            function f(x) = x + i; constant i = 10             | sum(f(i) for i in 1..2) | 23
            table g[i] = (0, 0), (4, i) for i in 1..3          | g[3](t)         | 1.5
            parameter p = 6; table g = (0, 1), (4, p)          | g(t)            | 3.5
            """)
    void aCallMeansItsExpansion(String declarations, String formula, double expected) {
        assertThat(Elaborated.value(declarations.replace("; ", "\n"), formula, 2))
                .isCloseTo(expected, within(1e-14));
    }

    @ParameterizedTest
    @CsvSource({"-9, 1, 1", "0, 1, 1", "1, 2, 1", "2, 3, 3", "3.5, 0.75, 3", "4, 0, 0", "1e300, 0, 0"})
    void aTableIsLinearOrHeldAndLevelBeyondItsEnds(double x, double linear, double held) {
        String table = "table g = (0, 1), (2, 3), (4, 0)";
        assertThat(Elaborated.value(table, "g(t)", x)).isEqualTo(linear);
        assertThat(Elaborated.value(table + ": hold", "g(t)", x)).isEqualTo(held);
    }

    @Test
    void valuesOfVeryDifferentSizesKeepTheirDigits() {
        assertThat(Elaborated.value("table g = (0, 1e20), (0.1, 1e-20), (0.3, 3e-20)", "g(t)", 0.2))
                .isCloseTo(2e-20, within(1e-35));
    }

    @Test
    void aTableIsUndefinedWhereItsArgumentIs() {
        assertThat(Elaborated.value("table g = (0, 0), (1, 0)", "g(log(t))", -1))
                .isNaN();
    }

    /** The expected values are those of SciPy's PchipInterpolator. */
    @ParameterizedTest
    @CsvSource({
        "p, 0.4, 0.01778604651162791",
        "p, 1.7, 1.8914067183462535",
        "p, 2.8, 4.0",
        "p, 4.1, 1.2183646616541364",
        "p, 5.5, -1.142293233082707",
        "q, 1, 0.7037037037037037",
        "q, 3.5, -2.083333333333333",
        "q, 9, -8"
    })
    void pchipAgreesWithSciPy(String table, double x, double expected) {
        String tables = "table p = (0, 0), (1, 0.1), (2.5, 4), (3, 4), (5, -1), (6, -1.2): pchip\n"
                + "table q = (0, 0), (3, 1), (4, -8): pchip";
        assertThat(Elaborated.value(tables, table + "(t)", x)).isCloseTo(expected, within(1e-13));
    }
}
