package org.costate.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.exchange.internal.export.SbmlWriter;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An exported model reads back to the same trajectories, or is refused by its line. */
class SbmlExportTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "parameter k = 2; S + E <-> C: k*S*E - C; S(0) = 1 in [0, 2]; E(0) = k/3; C(0) = 0; observe total = S + C",
                "u[i]' = sin(t*i) - u[i] for i in 1..3; u[i](start) = i for i in 1..3; observe mean = u[1]/2 + u[3]/2",
                "x' = atan2(sin(1.5*t - 3), cos(1.5*t - 3)) + expm1(t - 1)/9 + log1p(t) + mod(t, 0.7) + log10(2 + t) + ceil(t) + asinh(min(x, 1)); x(0) = 0",
                "x' = v; v' = -9*x - 0.7*sign(v); x(0) = 1; v(0) = 0",
                "x' = -x; x(0) = 1; at 0 every 0.1 until 2: x += 1; at 1: x = x/2; at 1: x += 3; at -1: x = 9; at start: x += 5",
                "x' = -x; x(0) = 1; at -0.7 every 0.3: x += 1",
                "T' = 30*on - T; T(0) = 16; on(0) = 1; when T > 21 after 0.05, early values: on = 0; when T < 19, initially, priority 2: on = 1",
                "algebraic z = 1; 0 = z^3 + z - x; x' = -z; x(0) = 2",
                "parameter tau = 0.7; x' = -delay(x, tau); x(0) = 1",
                "table g = (0, 1), (2, 3), (4, 0): pchip; α' = g(t) - α; α(0) = 0",
                "a[0] = x; a[i] = sin(a[i-1]) + a[i-1]/9 for i in 1..60; x' = -a[60]; x(0) = 1"
            })
    void readsBackToTheSameTrajectories(String statements) {
        Model model = Formulas.compile(statements.replace("; ", "\n"));
        double[] times = IntStream.rangeClosed(0, 40).mapToDouble(i -> i / 10.0).toArray();
        Simulation original = Simulation.of(model, Dataset.empty(), Stepping.defaults(), times);
        String[] ids = original.names().stream()
                .map(name -> name.replace("]", "").replaceAll("\\W", "_"))
                .toArray(String[]::new);
        Simulation copy = Simulation.of(
                Documents.compile(SbmlWriter.write(model), ids), Dataset.empty(), Stepping.defaults(), times);
        for (int i = 0; i < ids.length; i++) {
            assertThat(copy.series(ids[i]))
                    .as(ids[i])
                    .containsExactly(original.series(original.names().get(i)), within(1e-6));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x(0) = 0; x' = u; input u|model:3: SBML cannot take an input",
                "x(0) = 0; x' = erf(t)|model:2: SBML cannot take `erf`",
                "x(0) = 0; x' = 1 - x; start steady|model:3: SBML cannot take a steady start",
                "x(1) = 0; x' = 1|model:2: SBML starts at t = 0",
                "x(start) = first(x); x' = 1; observe x|SBML cannot take first(x)",
                "x(0) = 0; x' = w; constant w = 1: per experiment|model:3: SBML cannot take a value from data"
            })
    void refusesWhatSbmlCannotHold(String statements, String message) {
        Model model = Formulas.compile(statements.replace("; ", "\n"));
        assertThatThrownBy(() -> SbmlWriter.write(model))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
