package org.costate.language.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.internal.model.CompiledModel;
import org.costate.tape.internal.graph.Tape;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LanguageTest {
    private static double value(String declarations, String formula) {
        return Elaborated.value(declarations, formula, 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -2^2                              | -4
            2^3^2                             | 512
            2**-1                             | 0.5
            8/4/2 - 3 - 1                     | -3
            1e-3*1E+3 + .5 + 2.               | 3.5
            2 × 3 − 1·4 + t²                  | 6
            if(1 < t < 3 and not t > 5, 7, 8) | 7
            if(t < 1 or t >= 2, 7, 8)         | 7
            10*(t > 1)                        | 10
            (t == 2) + 2*(t != 2) + 4*(t ≠ 3) | 5
            (t<-1) + 2*(-3<-t)                | 2
            mod(5,3)                          | 2
            max(1, t, -3) + min(4, 5)         | 6
            atan2(1, 0) - pi/2 + log10(100)   | 2
            sum(i*j for i in 1..3, j in i..3) | 25
            sum(i for i in 3..2)              | 0
            if(t < 0 and log(-t) > 0, 1, 2)   | 2
            """)
    void formulasMeanWhatTheyDoOnPaper(String formula, double expected) {
        assertThat(value("", formula)).isCloseTo(expected, within(1e-14));
    }

    @Test
    void theUsersNamesWin() {
        String declarations = "constant E = 1, e = 2, I = 3, pi = 4, log = 5, γ_1 = 6\ninput = 7\ntime = 8";
        assertThat(value(declarations, "E + e + I + pi + log*log(exp(1)) + γ_1 + input + time"))
                .isCloseTo(36, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "at",
                "when",
                "dose",
                "into",
                "delay",
                "table",
                "function",
                "algebraic",
                "floor",
                "steady",
                "with",
                "every",
                "until",
                "after",
                "prior"
            })
    void noWordOfAStatementIsReserved(String word) {
        assertThat(value("W = 3".replace("W", word), word + "*2")).isEqualTo(6);
        assertThat(value("W[i] = i for i in 1..3".replace("W", word), word + "[3]"))
                .isEqualTo(3);
        assertThat(value("W - W' = 1: noise 2\nW(0) in [2, 4]: log".replace("W", word), word + "'"))
                .isEqualTo(2);
        assertThat(value("W' = -W: noise 1\nW(0) = 3: sd 1".replace("W", word), word + "'"))
                .isEqualTo(-3);
        assertThat(value("parameter W = 3: log".replace("W", word), word)).isEqualTo(3);
    }

    @Test
    void anOpenBracketRunsOnPastAComparison() {
        assertThat(value("a = if(t\n == 2, 1,\n t != 2)", "a")).isEqualTo(1);
    }

    @Test
    void statementsStandInAnyOrderAndRunOverLines() {
        assertThat(value(
                        "a = (b[n] +  # the last\n  1) *\n 2\nconstant b[i] = i^2 for i in 1..n\nconstant n = m + 1, m = 2",
                        "a"))
                .isEqualTo(20);
    }

    @Test
    void aLongChainOfDefinitionsNeedsNoDeepStack() {
        assertThat(value("c[i] = c[i+1] + t for i in 1..19999\nc[20000] = 0", "c[1]"))
                .isEqualTo(39_998);
    }

    @Test
    void leibnizNotationYieldsToDeclaredNames() {
        assertThat(value("2*du[i]/dt = i for i in 1..2\nu[1..2](0) = 0", "u[2]'"))
                .isCloseTo(1, within(1e-14));
        assertThat(value("constant dx = 6, dt = 3", "dx/dt")).isEqualTo(2);
    }

    @Test
    void anArrayMayMixStatesAndDefinitions() {
        assertThat(value("u[0] = 1\nu[i]' = u[i-1] for i in 1..2\nu[i](0) = 3 for i in 1..2", "u[1]' + u[2]'"))
                .isCloseTo(4, within(1e-13));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 5, 12})
    void coupledDerivativesAreSolvedFor(int n) {
        // Each row is built so that x[j]' = j solves it. The diagonal is zero, so pivots must be chosen.
        String model = "constant n = " + n + "\nM[i,j] = abs(i - j)*(1 + x[1]^2) for i in 1..n, j in 1..n\n"
                + "sum(M[i,j]*x[j]' for j in 1..n) = sum(M[i,j]*j for j in 1..n) for i in 1..n\nx[1..n](0) = 0";
        assertThat(value(model, "x[n]' + x[1]'")).isCloseTo(n + 1, within(1e-9));
    }

    @Test
    void startsFollowFromBounds() {
        Model model = Language.compile(
                "parameter a in [2, 4], b in [1e-2, 1e4], c, d in [3, inf], e = 5: log\nx' = a*b*c*d*e\nx(start) in [0, 50]");
        assertThat(model.parameters().stream().map(Parameter::name))
                .containsExactly("a", "b", "c", "d", "e", "x(start)");
        assertThat(model.parameters().stream().mapToDouble(Parameter::start).toArray())
                .containsExactly(new double[] {3, 10, 1, 3, 5, 25}, within(1e-14));
    }

    @Test
    void valuesCanBeSetAndFixed() {
        Model model = Language.compile(
                "constant n = 2\nparameter k[1..n] = 1 in [0, 9]\nx' = sum(k[i] for i in 1..n)\nx(0) = 0");
        Model changed =
                model.withFixed("k[1]").withValue("k", 2).withValues(Map.of("n", 3.0, "k[3]", 5.0, "x(0)", 10.0));
        assertThat(changed.parameters().stream().map(Parameter::name)).containsExactly("k[2]", "k[3]");
        assertThat(Elaborated.of(changed).initial()).containsExactly(10);
        assertThat(Elaborated.of(changed).rates(10)).containsExactly(9);
        assertThatThrownBy(() -> model.withValue("m", 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("named m");
        assertThatThrownBy(() -> model.withValue("k", 10))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("model:2");
    }

    @Test
    void anUnusedParameterDrawsAWarning() {
        assertThat(Language.compile("parameter k, spare\nx' = k\nx(0) = 0").warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).contains("model:1", "spare"));
    }

    @Test
    void literalsRememberOnWhichSideOfTheirDoubleTheyLie() {
        Tape tape = CompiledModel.of(Language.compile("report a = 0.1, b = 0.5, c = 0.3, d = pi"))
                .definition()
                .equations()
                .reports();
        assertThat(Arrays.stream(tape.results()).map(tape::rounding).toArray()).containsExactly(-1, 0, 1, 1);
    }
}
