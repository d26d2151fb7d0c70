package org.costate.cli.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.cli.Answer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
    @TempDir
    Path folder;

    /** Two runs of a decay at the rate 0.5, from 4 and from 8, with a small zigzag for noise. */
    @BeforeEach
    void writeFiles() throws IOException {
        StringBuilder rows = new StringBuilder("run,t,y\n");
        for (int i = 0; i < 24; i++) {
            double time = i % 12 * 0.5;
            double value = (i < 12 ? 4 : 8) * Math.exp(-0.5 * time) + (i % 2 == 0 ? 0.02 : -0.02);
            rows.append(i < 12 ? "A," : "B,")
                    .append(time)
                    .append(',')
                    .append(value)
                    .append('\n');
        }
        Files.writeString(folder.resolve("runs.csv"), rows);
        Files.writeString(
                folder.resolve("decay.model"),
                "parameter k = 1 in [0, 10]\ny' = -k*y\ny(0) = 1 in [0, 100]: per experiment\nobserve y\nreport tau = 1/k\n");
    }

    private Answer run(String command, String... options) {
        List<String> arguments = new ArrayList<>(List.of(
                command,
                folder.resolve("decay.model").toString(),
                folder.resolve("runs.csv").toString(),
                "--group",
                "run"));
        arguments.addAll(List.of(options));
        return Answer.to(arguments.toArray());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--method lm",
                "--method bfgs",
                "--method gradient --descent-step 0.5",
                "--method quasilinear",
                "--method evolution",
                "--method hybrid --evolution classic",
                "--starts 4",
                "--gain-ratio --spectral-damping",
                "--loss huber",
                "--loss cauchy --loss-scale 0.1",
                "--holdout 0.25"
            })
    void everyMethodFitsSeveralExperiments(String options) {
        Answer answer = run("fit", (options + " --json").split(" "));
        assertThat(answer.status()).as(answer.err()).isZero();
        assertThat(answer.err()).isEmpty();
        assertThat(answer.at("status")).isEqualTo("converged");
        assertThat(answer.number("parameters/k/value")).isCloseTo(0.5, within(0.005));
        assertThat(answer.number("parameters/y(0)@B/value")).isCloseTo(8, within(0.02));
        assertThat(answer.number("reports/tau/interval95/1")).isBetween(2.0, 2.03);
    }

    @Test
    void theTextIsTheSameInEveryLocale() {
        Answer usual = run("fit");
        Locale before = Locale.getDefault();
        try {
            Locale.setDefault(Locale.GERMANY);
            assertThat(run("fit").out()).isEqualTo(usual.out());
        } finally {
            Locale.setDefault(before);
        }
        assertThat(usual.out())
                .startsWith("Converged: ")
                .containsPattern("(?m)^k +0\\.50\\d\\d +0\\.00\\d\\d +0\\.\\d{4} to 0\\.\\d{4}$");
    }

    @Test
    void anUnfinishedFitExitsWith1AndASavedOneGoesOn() throws IOException {
        Answer cut = run("fit", "--max-iterations", "1", "--json");
        assertThat(cut.status()).isEqualTo(1);
        assertThat(cut.at("status")).isEqualTo("iteration-limit");
        assertThat(cut.at("parameters/k/standardError")).isNull();
        Path saved = Files.writeString(folder.resolve("fit.json"), cut.out());
        Answer resumed = run("fit", "--values", saved.toString(), "--json");
        assertThat(resumed.status()).as(resumed.err()).isZero();
        assertThat(resumed.number("history/0")).isEqualTo(cut.number("cost"));
        assertThat(run("fit", "--time-limit", "1e-9").out()).startsWith("Not finished (time-limit)");
    }

    @Test
    void oneCopyOfAParameterCanBeFixed() {
        Answer answer = run("fit", "--fix", "y(0)@A=4", "--json");
        assertThat(answer.at("fixed")).isEqualTo(Map.of("y(0)@A", 4.0));
        assertThat(answer.number("degreesOfFreedom")).isEqualTo(22);
    }

    @Test
    void aProfileCrossesItsThresholdAtTheEndsOfTheInterval() {
        Answer answer = run("profile", "--json");
        Answer held = run("fit", "--fix", "k=" + answer.at("parameters/k/interval95/0"), "--json");
        // F(1, 21) at 95%, from the tables.
        assertThat(held.number("cost")).isCloseTo(answer.number("cost") * (1 + 4.3248 / 21), withinPercentage(0.01));
        assertThat(answer.at("profiles/k/open")).isEqualTo(List.of(false, false));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--method newton|give one of", "--starts 0|--starts from 1 to",
                        "--parents 5|--method hybrid or evolution",
                "--method bfgs --gain-ratio|--method lm", "--loss-scale 2|add --loss", "--holdout 2|fraction below 1",
                "--method evolution --parents 2|4 or more", "--set k@Z=1|choose among"
            })
    void aMistakenOptionExitsWith2AndItsRemedy(String options, String remedy) {
        Answer answer = run("fit", options.split(" "));
        assertThat(answer.status()).isEqualTo(2);
        assertThat(answer.out()).isEmpty();
        assertThat(answer.err()).contains(remedy);
    }
}
