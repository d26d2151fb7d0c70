package org.costate.cli.thermal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.cli.Answer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThermalCommandTest {
    private static final String LOGGER = "../examples/bungalow/logger.csv";
    private static final String WEATHER = "../examples/bungalow/weather.csv";

    @TempDir
    static Path folder;

    private static String saved;

    private static String write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    @BeforeAll
    static void fitTheBungalow() throws IOException {
        saved = write(
                "fit.json",
                Answer.to("thermal", "fit", "r2c2", LOGGER, "--column", "indoor=2", "--hold", "heating", "--json")
                        .out());
    }

    @Test
    void theStochasticFitFindsTheSimulatedValues() {
        Path page = folder.resolve("fit.html");
        Answer fit = Answer.to(
                "thermal",
                "fit",
                "r2c2",
                LOGGER,
                "--column",
                "indoor=2",
                "--hold",
                "heating",
                "--stochastic",
                "--json",
                "--report",
                page.toString());
        Map.of("heat_loss", 125.0, "total_capacity", 3.8e7, "solar_aperture", 5.0)
                .forEach((name, truth) -> assertThat(fit.number("reports/" + name + "/value"))
                        .isCloseTo(truth, within(3 * fit.number("reports/" + name + "/standardError"))));
        assertThat(fit.at("units/heating")).isEqualTo("kW");
        assertThat(fit.err()).doesNotContain("correlated");
        assertThat(page).content().contains("heat_loss");
    }

    @Test
    void aFitAndAComparisonMeanTheSameByHeldOut() {
        String data = LOGGER + " --column indoor=2 --hold heating --stochastic --json --holdout 0.25";
        Answer fit = Answer.to((Object[]) ("thermal fit r2c2 " + data).split(" "));
        Answer compared = Answer.to((Object[]) ("thermal compare --network r2c2 " + data).split(" "));
        for (String error : List.of("holdoutFreeRunRmse", "holdoutOneStepRmse")) {
            assertThat(fit.number("series/indoor/" + error))
                    .isCloseTo(compared.number("ranking/0/" + error), within(1e-3));
        }
        assertThat(fit.number("series/indoor/holdoutFreeRunRmse"))
                .isGreaterThan(2 * fit.number("series/indoor/holdoutRmse"));
    }

    @Test
    void thePrintedModelGivesTheSameFit() throws IOException {
        String model = write(
                "bungalow.model",
                Answer.to("thermal", "model", "r2c2", LOGGER, "--column", "indoor=2", "--hold", "heating")
                        .out());
        double cost = new Answer(0, Files.readString(Path.of(saved)), "").number("cost");
        assertThat(Answer.to("fit", model, LOGGER, "--column", "indoor=2", "--json")
                        .number("cost"))
                .isCloseTo(cost, within(1e-8));
    }

    @Test
    void aForecastContinuesTheSimulationOfTheFittedData() throws IOException {
        String future = Files.readAllLines(Path.of(WEATHER)).stream()
                .skip(1)
                .map(row -> row.replaceFirst(",", ",0,") + "\n")
                .collect(Collectors.joining());
        String whole = write("whole.csv", Files.readString(Path.of(LOGGER)) + future);
        // This is row 340, less the six at which nothing was measured.
        double expected = Answer.to("simulate", saved, whole, "--column", "indoor=2", "--json")
                .number("series/T_i/334");
        assertThat(Answer.to("simulate", saved, WEATHER, "--json").number("series/T_i/4"))
                .isCloseTo(expected, within(1e-9));
        String model = write(
                "plain.model",
                Answer.to("thermal", "model", "r2c2", "--unit", "heating=kW", "--aperture", "--hold", "heating")
                        .out());
        assertThat(Answer.to("simulate", model, WEATHER, "--values", saved, "--json")
                        .number("series/T_i/4"))
                .isCloseTo(expected, within(1e-9));
        // Without the indoor column, a file that spans the fit's end is taken up there.
        assertThat(Answer.to("simulate", "r2c2", whole, "--values", saved, "--json")
                        .number("series/T_i/5"))
                .isCloseTo(expected, within(1e-9));
    }

    @Test
    void aForecastTakesAStateThatIsSetAndWarnsOfAGap() throws IOException {
        String later = write("later.csv", Files.readString(Path.of(WEATHER)).replace("2026-", "2027-"));
        Answer forecast = Answer.to("simulate", saved, later, "--set", "T_i(start)=12", "--json");
        assertThat(forecast.number("series/T_i/0")).isEqualTo(12);
        assertThat(forecast.number("series/T_e/0"))
                .isEqualTo(new Answer(0, Files.readString(Path.of(saved)), "").number("end/0/states/T_e"));
        assertThat(forecast.at("warnings/0/code")).isEqualTo("forecast-gap");
    }

    @Test
    void aForecastRefusesAnotherUnit() throws IOException {
        Answer forecast = Answer.to(
                "simulate",
                saved,
                write("watts.csv", Files.readString(Path.of(WEATHER)).replace("[kW]", "[W]")));
        assertThat(forecast.status()).isEqualTo(2);
        assertThat(forecast.err()).contains("the fit took heating in kW");
    }

    @Test
    void anyModelGoesOnFromTheEndOfItsFit() throws IOException {
        String model = write("decay.model", "parameter k\nx' = -k*x\nx(0) in [4, 16]\nobserve x\n");
        String fit = write(
                "decay.json",
                Answer.to("fit", model, write("decay.csv", "t,x\n0,8\n1,4\n2,2\n"), "--json")
                        .out());
        Answer onward = Answer.to(
                "simulate", model, "--values", fit, "--initial", "end", "--until", "4", "--every", "1", "--json");
        assertThat(onward.number("time/0")).isEqualTo(2);
        assertThat(onward.number("series/x/2")).isCloseTo(0.5, within(1e-6));
        assertThat(Answer.to("simulate", model, "--values", fit, "--until", "4", "--json")
                        .number("series/x/0"))
                .isCloseTo(8, within(1e-6));
    }

    @Test
    void comparisonRanksByBicAndRecommends() {
        Path page = folder.resolve("ranking.html");
        Answer answer = Answer.to(
                "thermal",
                "compare",
                LOGGER,
                "--column",
                "indoor=2",
                "--hold",
                "heating",
                "--stochastic",
                "--network",
                "r1c1,r2c2",
                "--json",
                "--report",
                page.toString());
        assertThat(answer.number("ranking/0/bic")).isLessThan(answer.number("ranking/1/bic"));
        assertThat(answer.at("ranking/0/network")).isEqualTo("r2c2");
        assertThat(answer.at("recommended")).isEqualTo("r2c2");
        assertThat(page).content().contains("r2c2");
    }

    @Test
    void mistakesNameTheirRemedy() {
        assertThat(Answer.to("thermal", "fit", "r3c3", LOGGER).err()).contains("did you mean r3c2?");
        assertThat(Answer.to("thermal", "fit", "r3c2", LOGGER).err())
                .startsWith("error: r3c2: the data has no column for indoor")
                .contains("--column indoor=HEADER");
        assertThat(Answer.to("thermal", "model", "r3c2", "--unit", "heating=K").err())
                .contains("give one of W, ");
        assertThat(Answer.to("thermal", "model", "r3c2", "--set", "r_i=-1").err())
                .contains("the resistance r_i is set to -1");
        assertThat(Answer.to("thermal", "fit", "r3c2").status()).isEqualTo(2);
    }

    @Test
    void timeInOtherUnitsIsNotTakenForSecondsInSilence() throws IOException {
        assertThat(fitWithTimes("unix.csv", row -> 1729828800000L + 3600000L * row)
                        .err())
                .contains("--unit t=ms");
        assertThat(fitWithTimes("minutes.csv", row -> 30L * row).err()).contains("t is taken in seconds");
        assertThat(fitWithTimes("unix.csv", row -> 1729828800000L + 3600000L * row, "--unit", "t=ms")
                        .number("reports/total_capacity/value"))
                .isCloseTo(5.1e7, within(1e6));
    }

    @Test
    void sunshineUnderAnotherHeaderIsNotLeftOutInSilence() throws IOException {
        String house = Files.readString(Path.of("../examples/house/house.csv"));
        for (String header : List.of("solar_W", "GHI", "I_sol", "South [W/m2]")) {
            String file = write("sun.csv", house.replaceFirst("solar", header));
            assertThat(Answer.to("thermal", "fit", "r1c1", file).err())
                    .contains("the fit has no solar, though \"" + header + "\" looks like it");
            assertThat(Answer.to("thermal", "fit", "r1c1", file, "--without", "solar")
                            .err())
                    .doesNotContain("the fit has no solar");
        }
        String other = write("humid.csv", house.replaceFirst("solar", "absolute humidity"));
        assertThat(Answer.to("thermal", "fit", "r1c1", other).err()).doesNotContain("the fit has no solar");
    }

    @Test
    void heatingThatOnlyCoolsDrawsAWarning() throws IOException {
        String house = Files.readString(Path.of("../examples/house/house.csv"));
        String negated = write("negated.csv", house.replaceAll("(?m)^(\\d[^,]*,[^,]*,)", "$1-"));
        assertThat(Answer.to("thermal", "fit", "r1c1", negated).err()).contains("heating is never above zero");
        assertThat(Answer.to("thermal", "fit", "r1c1", write("plain.csv", house))
                        .err())
                .doesNotContain("never above zero");
    }

    @Test
    void aUnitThatOnlyOneFileStatesDrawsAWarning() throws IOException {
        String house = Files.readString(Path.of("../examples/house/house.csv"));
        String stated = write("stated.csv", house.replaceFirst("heating", "heating [kW]"));
        assertThat(Answer.to("thermal", "fit", "r1c1", "--experiment", stated, "--experiment", write("bare.csv", house))
                        .err())
                .contains("names no unit, and is taken in kW as in another file");
    }

    private static Answer fitWithTimes(String name, IntToLongFunction time, String... options) throws IOException {
        List<String> lines = Files.readAllLines(Path.of("../examples/house/house.csv"));
        StringBuilder text = new StringBuilder(lines.get(0));
        for (int row = 1; row < lines.size(); row++) {
            text.append('\n').append(lines.get(row).replaceFirst("^[^,]*", "" + time.applyAsLong(row)));
        }
        return Answer.to(Stream.concat(
                        Stream.of("thermal", "fit", "r3c2", write(name, text.toString()), "--json"), Stream.of(options))
                .toArray());
    }
}
