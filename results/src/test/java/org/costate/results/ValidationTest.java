package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidationTest {
    private static final Model RELAXING =
            Formulas.compile("x' = -x/4: noise 1\nx(start) = 0: sd 1\nobserve y = x: sd 1e-6");

    private static double rootMeanSquare(int from, int to, IntToDoubleFunction error) {
        return Math.sqrt(IntStream.range(from, to)
                .mapToDouble(error)
                .map(one -> one * one)
                .average()
                .orElseThrow());
    }

    /** With an exact sensor, the best prediction is the last measurement, decayed. */
    @ParameterizedTest
    @CsvSource({"1, 1", "3, 3", "2.5, 3"})
    void eachErrorIsThatOfItsOwnPrediction(double horizon, int rows) {
        double[] y = Logs.noisy(new double[50], 1.5);
        Score score = Validation.of(RELAXING, Logs.measured(y, 0, 49), 0.1, horizon)
                .series()
                .get("y");
        IntToDoubleFunction free = i -> y[4] * Math.exp((4 - i) / 4.0) - y[i];
        assertThat(score.points()).isEqualTo(45);
        assertThat(score.freeRunRmse()).isCloseTo(rootMeanSquare(5, 50, free), within(1e-7));
        assertThat(score.bias())
                .isCloseTo(IntStream.range(5, 50).mapToDouble(free).sum() / 45, within(1e-7));
        assertThat(score.oneStepRmse())
                .isCloseTo(rootMeanSquare(5, 50, i -> y[i - 1] * Math.exp(-0.25) - y[i]), within(1e-7));
        assertThat(score.aheadRmse())
                .isCloseTo(rootMeanSquare(5, 50, i -> y[i - rows] * Math.exp(-rows / 4.0) - y[i]), within(1e-7));
        long inside = IntStream.range(5, 50)
                .filter(i -> Math.abs(free.applyAsDouble(i)) < 1.959964 * Math.sqrt(2 - 2 * Math.exp((4 - i) / 2.0)))
                .count();
        assertThat(score.coverage95()).isEqualTo(inside / 45.0).isLessThan(1);
    }

    @Test
    void onlyInitialValuesAreEstimatedAgain() {
        Model model = Formulas.compile(
                "parameter k = 0.1, v = 2, x0 = 5\nx' = -k*x\nw' = 0\nx(0) = x0\nw(0) = 10/v\nobserve y = x + w");
        double[] y = IntStream.range(0, 30)
                .mapToDouble(t -> 8 * Math.exp(-0.1 * t) + 5)
                .toArray();
        Validation validation = Validation.of(
                model,
                Dataset.ofExperiments(Map.of("A", Logs.measured(y, 0, 29), "B", Logs.measured(y, 3, 29))),
                0.2,
                0);
        assertThat(validation.initialValues()).containsOnlyKeys("x0@A", "x0@B");
        assertThat(validation.initialValues().get("x0@B")).isCloseTo(8, within(1e-6));
        assertThat(validation.series().get("y@A").freeRunRmse()).isLessThan(1e-6);
        assertThat(validation.series().get("y@A").coverage95()).isNaN();
    }

    @Test
    void theFitsOwnDataAndABandThatFailsAreSaid() {
        Model model =
                Formulas.compile("parameter k = 0.3\ninput u\nx' = k*(u - x)\nx(start) = first(y)\nobserve y = x");
        double[] y = Logs.noisy(
                Simulation.of(model.withValue("x(start)", 1), Logs.inputs(0, 80))
                        .series("y"),
                0.1);
        SavedFit saved = Logs.fit(model, Logs.measured(y, 0, 40));
        assertThat(Logs.codes(saved.validate(Logs.measured(y, 0, 80)).warnings()))
                .containsExactly("fitted-data");
        assertThat(saved.validate(Logs.measured(y, 41, 80)).warnings()).isEmpty();
        Validation biased = saved.validate(
                Logs.measured(Arrays.stream(y).map(value -> value + 1).toArray(), 41, 80));
        assertThat(biased.series().get("y").bias()).isCloseTo(-1, within(0.1));
        assertThat(Logs.codes(biased.warnings())).containsExactly("poor-coverage");
        assertThat(Report.of(biased).withTitle("<b>House").html())
                .contains("verdict caution", "&lt;b&gt;House", "95% band");
    }

    @Test
    void whatCannotBeScoredIsRefused() {
        assertThatThrownBy(() -> Validation.of(RELAXING, Logs.inputs(0, 9), 0.1, 0))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("y");
        assertThatThrownBy(() -> Validation.of(RELAXING, Logs.measured(new double[3], 0, 2), 0.9, 0))
                .hasMessageContaining("follows the warm-up");
        assertThatThrownBy(() -> Validation.of(
                        Formulas.compile("x' = a\nx(0) = 0\nparameter a(t) = 1\nobserve y = x"),
                        Logs.measured(new double[3], 0, 2),
                        0,
                        0))
                .hasMessageContainingAll(":3", "unknown function");
    }
}
