package org.costate.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.cli.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastCommandsTest {
    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** A level that rises by about 2 an hour, logged in Paris with the day first. */
    private Path fit() throws IOException {
        Path model = write(
                "level.model",
                "time in h\nparameter k = 1\ninput u: hold\nx' = k*u: noise 0.1\nx(start) = first(y): sd 1\nobserve y = x: sd 0.001");
        Path log =
                write("log.csv", "when,u,Level\n31/01/2026 21:00,1,0\n31/01/2026 22:00,1,2.1\n31/01/2026 23:00,1,4\n");
        return write(
                "fit.json",
                Answer.to("fit", model, log, "--zone", "Europe/Paris", "--column", "y=Level", "--json")
                        .out());
    }

    @Test
    void recentRowsOfTheSameFileMoveTheStartOfAForecast() throws IOException {
        Path later =
                write("later.csv", "when,u,Level\n01/02/2026 00:00,1,7\n01/02/2026 01:00,1,9.5\n01/02/2026 02:00,1,\n");
        Answer forecast = Answer.to("simulate", fit(), later, "--recent", later, "--band", "--show", "x");
        assertThat(forecast.out().lines()).hasSize(3).first().isEqualTo("t,date,x,x lower,x upper");
        String[] last = forecast.out().lines().toList().get(2).split(",");
        assertThat(last[1]).isEqualTo("2026-02-01T02:00:00+01:00");
        assertThat(Double.parseDouble(last[2])).isCloseTo(11.5, within(1e-3));
        // An hour's noise, and the error of a rate from two such hours, under Student's quantile for 2 degrees of
        // freedom.
        assertThat(Double.parseDouble(last[4])).isCloseTo(11.5 + 4.302653 * 0.1 * Math.sqrt(1.5), within(1e-3));
    }

    @Test
    void aDerivedColumnNeedsItsSourcesInTheRecentDataOrInTheFutureAlone() throws IOException {
        Path fit = fit();
        Path raw = write("raw.csv", "when,a,b,Level\n01/02/2026 00:00,0.25,0.75,7\n01/02/2026 01:00,1,2,9.5\n");
        Path plan = write("plan.csv", "when,u\n01/02/2026 01:00,3\n01/02/2026 02:00,3\n");
        assertThat(Answer.to("simulate", fit, plan, "--recent", raw).err())
                .contains("--derive 'u=FORMULA', which a saved fit does not keep");
        assertThat(Answer.to("simulate", fit, plan, "--recent", raw, "--derive", "u=a + b", "--json")
                        .number("series/x/1"))
                .isCloseTo(9.5 + 2 * 3, within(1e-2));
        assertThat(Answer.to("simulate", fit, plan, "--recent", raw, "--derive", "u=a + c")
                        .err())
                .contains("there is no column");
    }

    @Test
    void anOutlierUnderTheFilterIsNotSentToANoiseThatItRefuses() throws IOException {
        Path model = write("walk.model", "parameter k = 1\nx' = k: noise 0.01\nx(0) = 0\nobserve y = x: sd 0.1");
        Path log = write(
                "walk.csv",
                IntStream.rangeClosed(1, 40)
                        .mapToObj(t -> t + "," + (t + (t == 20 ? 1.5 : 0.14 * Math.sin(t * t))))
                        .collect(Collectors.joining("\n", "t,y\n", "\n")));
        assertThat(Answer.to("fit", model, log).err())
                .contains("walk.csv:21", "empty the cells that are wrong")
                .doesNotContain("student");
    }

    @Test
    void aValidationReadsLaterDataAsTheFitsWasRead() throws IOException {
        Path later = write("later.csv", "when,u,Level\n01/02/2026 00:00,1,6.1\n01/02/2026 01:00,1,8.1\n");
        Answer scores = Answer.to("validate", fit(), later, "--json");
        assertThat(scores.number("series/y/bias")).isCloseTo(-0.1, within(1e-3));
        assertThat(scores.number("series/y/oneStepRmse")).isCloseTo(0.1 / Math.sqrt(2), within(1e-3));
        assertThat(scores.at("series/y/aheadRmse")).isNull();
        assertThat(Answer.to("validate", fit(), later, "--warm-up", "1").err()).contains("--warm-up");
    }

    @Test
    void aReleasedFitSaysWhyItHasNoBand() {
        String released = "src/test/resources/released/0.1.0/";
        Answer forecast = Answer.to(
                "simulate", released + "saved/thermal-fit.json", released + "input/weather.csv", "--band", "--json");
        assertThat(forecast.status()).isZero();
        assertThat(forecast.at("bands")).isEqualTo(Map.of());
        assertThat(forecast.err()).contains("no band", "fit again");
    }
}
