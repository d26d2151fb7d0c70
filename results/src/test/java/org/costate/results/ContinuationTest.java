package org.costate.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.results.internal.forecast.Calibration;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A forecast from the end of a fit must be the rest of one run through all the data, and so must its band. */
class ContinuationTest {
    private static final String ROOM = """
            parameter a = 0.5, b = 0.2
            input u
            x' = a*(w - x)%s
            w' = b*(x - w) + 0.1*(u - w)%s
            x(start) = first(y)%s
            w(start) = 12 in [-50, 50]
            observe y = x: sd 0.05
            """;

    private static final Model PLAIN = Formulas.compile(ROOM.formatted("", "", ""));
    private static final Model NOISY = Formulas.compile(ROOM.formatted(": noise 0.05", ": noise 0.1", ": sd 0.05"));
    private static final double[] EXACT =
            Simulation.of(PLAIN.withValue("x(start)", 20), Logs.inputs(0, 120)).series("y");
    private static final double[] MEASURED = Logs.noisy(EXACT, 0.05);

    private static void assertSameTail(Forecast forecast, Forecast whole, String name) {
        int count = forecast.times().length;
        assertThat(forecast.upper(name)[count - 1]).isGreaterThan(forecast.series(name)[count - 1]);
        assertThat(forecast.series(name)).containsExactly(Logs.tail(whole.series(name), count), within(1e-5));
        // A saved covariance does not move with the parameters, which leaves out a little of a later filter's slopes.
        assertThat(forecast.upper(name)).containsExactly(Logs.tail(whole.upper(name), count), within(1e-4));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x' = k*(u - x)",
                "x' = k*(u - x)\nstart steady",
                "x' = k*(delay(u, 2.5) - x)",
                "x' = k*(u - delay(x, 1.5))",
                "x' = k*(u - x)\nwhen t > 18 after 4.5: x += 3",
                "x' = k*(u - x)\nat start + 22.5: x += 3",
                "x' = k*(u - z)\nalgebraic z = 1\n0 = z + z^3/100 - x"
            })
    void aForecastIsTheRestOfTheWholeRun(String equations) {
        Model model = Formulas.compile("parameter k = 0.3\ninput u\nx(start) = 1\nobserve y = x\n" + equations);
        double[] y = Logs.noisy(Simulation.of(model, Logs.inputs(0, 20)).series("y"), 0.1);
        SavedFit saved = Logs.fit(model, Logs.measured(y, 0, 20));
        Forecast forecast = saved.forecast(Logs.inputs(21, 26));
        assertThat(Logs.codes(forecast.warnings())).contains("forecast-start");
        assertSameTail(forecast, saved.withStart(Forecast.Start.MODEL).forecast(Logs.inputs(0, 26)), "x");
    }

    private static final String DOSED =
            "parameter k = 0.2\nx' = -k*x%s\nx(0) = 0\ndose AMT into x: lag 1.5\nobserve y = x: sd 0.3";
    private static final String PAST =
            "t,AMT,RATE,ADDL,II,y\n0,20,5,3,9,.\n4,.,.,.,.,9.6\n8,.,.,.,.,8.5\n12,.,.,.,.,10.1\n12,5,0,.,.,.\n";
    private static final String FUTURE = "12.5,7,0,.,.,.\n13,.,.,.,.,.\n14,.,.,.,.,.\n30,.,.,.,.,.\n";
    private static final String HEADER = PAST.lines().findFirst().orElseThrow() + "\n";

    @Test
    void dosesThatAreUnderWayOrStillToComeAreGiven() {
        SavedFit saved = Logs.fit(Formulas.compile(DOSED.formatted("")), Logs.read(PAST));
        Forecast whole = saved.withStart(Forecast.Start.MODEL).forecast(Logs.read(PAST + FUTURE), 13, 14, 30);
        assertSameTail(saved.forecast(Logs.read(HEADER + FUTURE), 13, 14, 30), whole, "x");
    }

    @Test
    void aValueThatIsSetActsFromTheEndOnAndNotOnThePast() {
        SavedFit saved = Logs.fit(Formulas.compile(DOSED.formatted("")), Logs.read(PAST));
        Dataset future = Logs.read(HEADER + FUTURE);
        double atEnd = saved.forecast(future, 12).series("x")[0];
        // The infusion of t = 9 runs on at 5, and the doses at 12 and later have not arrived yet.
        assertThat(saved.withValue("k", 0).forecast(future, 13).series("x")[0]).isCloseTo(atEnd + 5, within(1e-6));
    }

    @Test
    void aFilterWithDosesIsUpdatedAsIfItHadSeenAll() {
        Calibration exact =
                Calibration.of(Formulas.compile(DOSED.formatted(": noise 0.5").replace(": lag 1.5", "")));
        String header = "t,AMT,y\n";
        String past = header + "0,20,.\n4,.,9.6\n4,10,.\n";
        String recent = "6,.,12\n6,5,.\n6,.,19\n";
        Dataset future = Logs.read(header + "7,1,.\n9,.,.\n");
        double[] times = {6, 9};
        Forecast updated = new Forecast(
                exact.updatedWith(Logs.read(past)).updatedWith(Logs.read(header + recent)),
                Forecast.Start.END,
                future,
                times);
        assertSameTail(
                updated,
                new Forecast(exact.updatedWith(Logs.read(past + recent)), Forecast.Start.END, future, times),
                "x");
        // The two samples at t = 6 leave a little less than their own sd over the root of 2.
        assertThat(updated.upper("x")[0] - updated.series("x")[0]).isBetween(1.96 * 0.19, 1.96 * 0.3 / Math.sqrt(2));
    }

    @Test
    void anUpdateGivesTheFiltersStateWithItsErrors() {
        SavedFit saved = Logs.fit(NOISY.withFixed("w(start)"), Logs.measured(MEASURED, 0, 60));
        // The first goes on row by row, in the general filter. The second has no end, and runs the linear one.
        SavedFit carried = SavedFit.parse(
                        saved.updatedWith(Logs.measured(MEASURED, 61, 61)).toJson())
                .updatedWith(Logs.measured(MEASURED, 62, 62))
                .updatedWith(Logs.measured(MEASURED, 61, 63));
        SavedFit whole = SavedFit.parse(saved.toJson().replace("\"end\"", "\"unread\""))
                .updatedWith(Logs.measured(MEASURED, 0, 63));
        assertSameTail(carried.forecast(Logs.inputs(64, 70)), whole.forecast(Logs.inputs(64, 70)), "w");
    }

    @Test
    void laterDataHasItsHiddenStateEstimated() {
        SavedFit saved = Logs.fit(PLAIN, Logs.measured(EXACT, 0, 40));
        Forecast later = saved.forecast(Logs.measured(EXACT, 70, 120));
        assertThat(Logs.codes(later.warnings())).containsExactly("initial-estimated");
        assertThat(later.series("y")).containsExactly(Logs.tail(EXACT, 51), within(1e-5));
        Forecast updated = saved.updatedWith(Logs.measured(EXACT, 70, 80)).forecast(Logs.inputs(81, 120));
        assertThat(updated.series("y")).containsExactly(Logs.tail(EXACT, 40), within(1e-5));
    }

    @Test
    void aStateOfAnotherTimeComesWithAWarningAndNoBand() {
        SavedFit saved = Logs.fit(PLAIN, Logs.measured(EXACT, 0, 40));
        assertThat(saved.forecast(Logs.measured(EXACT, 0, 30)).warnings()).isEmpty();
        assertThat(Logs.codes(saved.forecast(Logs.inputs(70, 80)).warnings()))
                .containsExactly("forecast-gap", "no-band");
        Forecast reused = saved.withStart(Forecast.Start.MODEL).forecast(Logs.measured(EXACT, 70, 80));
        assertThat(Logs.codes(reused.warnings())).containsExactly("initial-reused", "no-band");
        assertThat(Report.of(reused).html()).contains("verdict caution", "a state of another time");
    }

    @Test
    void otherDataThatAlsoCountsFromZeroIsToldByItsMeasurements() {
        SavedFit saved = Logs.fit(PLAIN, Logs.measured(EXACT, 0, 40));
        double[] other = Simulation.of(PLAIN.withValues(Map.of("x(start)", 3.0, "w(start)", 30.0)), Logs.inputs(0, 40))
                .series("y");
        assertThat(saved.forecast(Logs.measured(other, 0, 40)).series("w")[0]).isCloseTo(30, within(1e-4));
    }

    @Test
    void anEstimatedStateHasTheErrorThatItsMeasurementsLeave() {
        Model model = Formulas.compile(
                "parameter c = 1\ninput u\nx' = 0\nx(start) = 1 in [-1e6, 1e6]\nobserve y = x + c*u: sd 0.5");
        double[] u = {0, 1, 0, 1};
        SavedFit saved = Logs.fit(
                model, Dataset.of(Map.of("t", new double[] {0, 1, 2, 3}, "u", u, "y", new double[] {1, 2, 1, 2})));
        Dataset recent =
                Dataset.of(Map.of("t", new double[] {50, 51}, "u", new double[] {3, 3}, "y", new double[] {10, 10}));
        Forecast forecast = saved.updatedWith(recent)
                .forecast(Dataset.of(Map.of("t", new double[] {52, 53}, "u", new double[] {3, 3})));
        // c has the variance 0.25. x = 10 - 3c takes 9 times that, and 0.25/2 of its own; in y the share of c cancels.
        assertThat(forecast.upper("x")[0]).isCloseTo(7 + 1.959964 * Math.sqrt(2.25 + 0.125), within(1e-5));
        assertThat(forecast.upper("y")[0]).isCloseTo(10 + 1.959964 * Math.sqrt(0.125 + 0.25), within(1e-5));
    }
}
