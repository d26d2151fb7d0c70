package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.results.internal.forecast.Calibration;
import org.costate.results.internal.forecast.ParameterDraws;
import org.costate.results.internal.forecast.SimulatedExperiment;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BandTest {
    private static final double NORMAL = 1.959963984540054;

    @Test
    void aLinesBandIsTheTextbooksPredictionInterval() {
        double[] x = {1, 2, 3, 4, 5};
        SavedFit saved = Logs.fit(
                Formulas.compile("parameter a = 1, b = 1\ninput x\nobserve y = a + b*x"),
                Dataset.of(Map.of("x", x, "y", new double[] {2, 4, 5, 4, 5})));
        Forecast forecast = saved.forecast(Dataset.of(Map.of("x", new double[] {10})));
        // The line is 2.2 + 0.6 x, with s² = 2.4/3. Student's quantile for 3 degrees of freedom is 3.18244630528.
        double half = 3.18244630528 * Math.sqrt(0.8 * (1 + 1 / 5.0 + 49 / 10.0));
        assertThat(forecast.lower("y")[0]).isCloseTo(8.2 - half, within(1e-6));
        assertThat(forecast.upper("y")[0]).isCloseTo(8.2 + half, within(1e-6));
    }

    @Test
    void processNoiseAndTheInitialSpreadFollowTheirClosedForm() {
        Model model = Formulas.compile("x' = -x/4: noise 0.3\nx(0) = 2: sd 0.5\nobserve y = 3*x: sd 0.1");
        Forecast forecast = Forecast.of(model, Dataset.empty(), 0, 3);
        double decay = Math.exp(-3 / 4.0);
        double variance = 0.25 * decay * decay + 0.09 * 2 * (1 - decay * decay);
        assertThat(forecast.upper("x")[1]).isCloseTo(2 * decay + NORMAL * Math.sqrt(variance), within(1e-7));
        assertThat(forecast.lower("y")[1]).isCloseTo(6 * decay - NORMAL * Math.sqrt(9 * variance + 0.01), within(1e-7));
    }

    /** The edges are scipy's quantiles. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sd 0.1*measured    | 16.080072 | 23.919928
            relative, sd 0.1   | 16.080072 | 23.919928
            log, sd 0.5        | 7.506357  | 53.288165
            student 4, scale 2 | 14.447110 | 25.552890
            laplace, scale 2   | 14.008535 | 25.991465
            poisson            | 12        | 29
            negbinomial 5      | 5         | 43
            """)
    void aMeasurementAddsItsOwnKindOfNoise(String noise, double lower, double upper) {
        Forecast forecast =
                Forecast.of(Formulas.compile("x' = 0\nx(0) = 20\nobserve y = x: " + noise), Dataset.empty(), 1);
        assertThat(forecast.lower("y")[0]).isCloseTo(lower, within(1e-5));
        assertThat(forecast.upper("y")[0]).isCloseTo(upper, within(1e-5));
        assertThat(forecast.upper("x")[0]).isEqualTo(20);
    }

    @Test
    void whatTheFitDidNotDetermineLeavesNoBandWhereItMatters() {
        Model model = Formulas.compile("parameter a = 1, b = 2\ninput u\nx' = a*u - x\nx(0) = 0\nobserve y = b*x");
        double[] y = Logs.noisy(Simulation.of(model, Logs.inputs(0, 30)).series("y"), 0.1);
        Forecast forecast = Logs.fit(model, Logs.measured(y, 0, 30)).forecast(Logs.inputs(31, 35));
        assertThat(forecast.upper("y")[4] - forecast.series("y")[4]).isBetween(0.15, 0.3);
        assertThat(forecast.upper("x")[4]).isNaN();
        assertThat(forecast.warnings())
                .anyMatch(warning -> warning.message().contains("no band for x: it depends on a and b"));
    }

    @Test
    void aBandGrowsToHoldWhatTheModelDoesAtTheEndsOfItsInterval() {
        Model model = Formulas.compile("parameter k = 1\nx' = k*x\nx(0) = 1\nobserve y = k: sd 0.2");
        SavedFit saved = Logs.fit(model, Logs.read("t,y\n1,1\n"));
        Forecast far = saved.forecast(Dataset.empty(), 2.5);
        assertThat(far.upper("x")[0]).isCloseTo(Math.exp(2.5 * (1 + NORMAL * 0.2)), withinPercentage(1e-3));
        assertThat(Logs.codes(far.warnings())).contains("band-nonlinear");
        Forecast near = saved.withStart(Forecast.Start.MODEL).forecast(Dataset.empty(), 0.1);
        assertThat(near.upper("x")[0]).isCloseTo(Math.exp(0.1) * (1 + 0.1 * NORMAL * 0.2), within(1e-7));
    }

    @Test
    void parametersThatTradeOffDoNotWidenTheBandOfWhatTheDataDetermines() {
        Model model = Formulas.compile(
                "parameter a = 1, b = 1\nx' = a*b\nx(0) = 0\nobserve y = x: sd 0.01\nobserve z = a: sd 0.4");
        Forecast forecast = Logs.fit(model, Logs.read("t,y,z\n1,1,1\n2,2,.\n")).forecast(Dataset.empty(), 5);
        assertThat(forecast.upper("x")[0]).isCloseTo(5 + NORMAL * 5 * 0.01 / Math.sqrt(5), within(1e-3));
    }

    @Test
    void aModelThatNoBandCanTakeIsNamedByItsLine() {
        Forecast forecast =
                Forecast.of(Formulas.compile("x' = 1: noise 1\nx(0) = 0\nwhen x > 2: x = 0"), Dataset.empty(), 1);
        assertThat(forecast.series("x")[0]).isCloseTo(1, within(1e-9));
        assertThat(forecast.warnings().get(0).message()).contains("no band", ":3");
    }

    @Test
    void drawsGiveTheQuantilesOfTheirRuns() {
        Model model = Formulas.compile("parameter k = 1\nx' = -k*x\nx(0) = 1\nobserve y = k: sd 0.5");
        List<ParameterDraws.Draw> draws = IntStream.range(0, 200)
                .mapToObj(i -> new ParameterDraws.Draw(Map.of("k", (i + 0.5) / 100), 1))
                .toList();
        SimulatedExperiment run = SimulatedExperiment.of(
                Calibration.of(model)
                        .departures(Dataset.empty(), Forecast.Start.AUTO)
                        .get(0),
                simulator -> simulator.run(Stepping.defaults(), new double[] {2}),
                new ParameterDraws(draws));
        // k is uniform from 0 to 2, and scipy gives -0.4512 as the quantile of its sum with the noise.
        assertThat(run.band("x").upper()[0]).isCloseTo(Math.exp(-2 * 0.05), within(0.011));
        assertThat(run.band("x").lower()[0]).isCloseTo(Math.exp(-2 * 1.95), within(0.001));
        assertThat(run.band("y").lower()[0]).isCloseTo(-0.4512, within(0.03));
    }
}
