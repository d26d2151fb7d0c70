package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that run one model without fitting it, and what all commands do with failures. */
class CommandsTest {
    @TempDir
    static Path folder;

    private static Path model;
    private static Path data;

    @BeforeAll
    static void writeFiles() throws IOException {
        model = Files.writeString(folder.resolve("m.model"), "parameter k = 0.5\ny' = -k*y^2\ny(0) = 1\nobserve y\n");
        data = Files.writeString(folder.resolve("d.csv"), "t,y\n2,0.25\n");
    }

    @Test
    void aSimulationIncludesBothEndsAndTakesOtherValues() {
        Answer answer = Answer.to("simulate", model, "--until", 0.3, "--every", 0.1, "--set", "k=2", "--json");
        assertThat((List<?>) answer.at("time")).hasSize(4);
        assertThat(answer.number("series/y/3")).isCloseTo(1 / 1.6, within(1e-7));
        assertThat(Answer.to("simulate", model, data, "--scheme", "euler", "--step", 1)
                        .out()
                        .lines())
                .contains("t,y", "2,0.375");
    }

    @Test
    void theThreeGradientsAreThatOfTheClosedForm() {
        // y = 1/(1 + kt) is 1/2, and its derivative for k is -1/2.
        Answer answer = Answer.to("gradient", model, data, "--check", "--json");
        assertThat(answer.number("cost")).isCloseTo(1.0 / 32, within(1e-8));
        for (String way : List.of("adjoint", "tangent", "finiteDifference")) {
            assertThat(answer.number(way + "/k")).isCloseTo(-0.125, within(1e-6));
        }
    }

    @Test
    void derivativesArePrintedInTheModelLanguageAndInLatex() {
        Answer answer = Answer.to("derive", model, "--json");
        assertThat(answer.at("dfdy/y/y")).isEqualTo("-2*k*y");
        assertThat(answer.at("dfda/y/k")).isEqualTo("-y^2");
        assertThat(Answer.to("derive", model, "--format", "latex", "--scheme", "rk4")
                        .out())
                .contains("\\partial", "\\lambda");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --scheme rk5    | crank-nicolson
            --scheme exact  | linear in the states
            --step 0        | positive
            --tolerance 1   | 1e-14
            --set kk=1      | kk
            --set k=one     | no number
            --set k=-1      | t = 1
            --untill 3      | --until
            """)
    void aMistakeExitsWithItsRemedyAndNoTrace(String options, String remedy) {
        Answer answer = Answer.to(Stream.concat(Stream.of("simulate", model, data), Arrays.stream(options.split(" ")))
                .toArray());
        assertThat(answer.status()).isEqualTo(2);
        assertThat(answer.out()).isEmpty();
        assertThat(answer.err()).contains(remedy).doesNotContain("Exception", "\tat ");
    }

    @Test
    void aForecastKeepsTheClockAndTheConstantsOfItsFit() throws IOException {
        // With V = 2 and a = 3, y = 3 t².
        Path clock = Files.writeString(
                folder.resolve("clock.model"),
                "time in h\nconstant V = 1\nparameter a\ny' = V*a*t\ny(start) = 0\nobserve y");
        Path past = Files.writeString(
                folder.resolve("past.csv"), "time,y\n2026-01-01 00:00,0\n2026-01-01 01:00,3\n2026-01-01 02:00,12\n");
        Path future =
                Files.writeString(folder.resolve("future.csv"), "time,note\n2026-01-01 03:00,1\n2026-01-01 04:00,1\n");
        Path saved = Files.writeString(
                folder.resolve("fit.json"),
                Answer.to("fit", clock, past, "--set", "V=2", "--json").out());

        Answer forecast = Answer.to("simulate", clock, future, "--values", saved, "--json");
        assertThat(forecast.number("series/y/1")).isCloseTo(48, within(1e-6));
    }

    @Test
    void aForecastRunsEachEventOnceOnTheClockOfItsFit() throws IOException {
        String text = """
                time in h
                parameter a
                y' = a*on
                y(start) = 0
                on(start) = 1
                at 2: y += 10
                at 1 every 1 until 3: y += 100
                when y > 314 and on == 1: on = 0
                observe y
                """;
        Path events = Files.writeString(folder.resolve("events.model"), text);
        Path past = Files.writeString(
                folder.resolve("past.csv"),
                "time,y\n2026-01-01 00:00,0\n2026-01-01 01:00,101.1\n2026-01-01 02:00,212.2\n");
        Path future =
                Files.writeString(folder.resolve("future.csv"), "time,note\n2026-01-01 03:00,1\n2026-01-01 04:00,1\n");
        Path saved = Files.writeString(
                folder.resolve("fit.json"),
                Answer.to("fit", events, past, "--json").out());

        Answer forecast = Answer.to("simulate", events, future, "--values", saved, "--json");
        assertThat(forecast.number("series/y/0")).isCloseTo(313.3, within(1e-6));
        assertThat(forecast.number("series/y/1")).isCloseTo(314, within(1e-6));

        Files.writeString(events, text.replace("== 1:", "== 1 after 1:"));
        assertThat(Answer.to("simulate", events, future, "--values", saved).err())
                .contains("events.model:8", "--initial model");
    }

    @Test
    void aFullDiskIsNoSuccess() {
        Writer full = new Writer() {
            @Override
            public void write(char[] characters, int offset, int length) throws IOException {
                throw new IOException("No space left on device");
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
        StringWriter err = new StringWriter();
        assertThat(Main.run(new PrintWriter(full), new PrintWriter(err), "simulate", model.toString(), "--until", "1"))
                .isEqualTo(1);
        assertThat(err.toString()).contains("could not be written");
    }
}
