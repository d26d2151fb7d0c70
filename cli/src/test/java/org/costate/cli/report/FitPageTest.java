package org.costate.cli.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.costate.cli.Answer;
import org.costate.cli.Main;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitPageTest {
    private static final String DECAY = "parameter k = 1 in [0, 10]\ny' = -k*y\ny(0) = 4\nobserve y\n";
    private static final String LINE = "parameter a = 1\nparameter b = 0\ninput x\nobserve y = a*x + b\n";

    @TempDir
    Path folder;

    private Path model;
    private Path data;
    private Path report;

    /** A decay from 4 at the rate 0.5, rounded to two decimals. */
    @BeforeEach
    void writeFiles() throws IOException {
        model = Files.writeString(folder.resolve("m.model"), DECAY);
        data = Files.writeString(folder.resolve("d.csv"), "t,y\n0,4\n1,2.43\n2,1.47\n3,0.89\n4,0.54\n5,0.33\n");
        report = folder.resolve("r.html");
    }

    private Reported fit(String modelText, String rows) throws IOException {
        return Reported.of(report, "fit", Files.writeString(model, modelText), Files.writeString(data, rows));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            parameter k = 1 in [0, 10]                   | good: k is 0.50007 (95%: 0.49894 to 0.50120).
            parameter k = 0.4 in [0, 0.45]               | caution: The fit converged, but k ended at a bound.
            parameter k = 0.01 in [0, 0.02]              | caution: The fit converged, but the model explains little of y.
            parameter p = 1;parameter q = 1;k = p*q      | bad: The fit converged, but the data does not determine p and q.
            """)
    void saysFirstHowFarTheFitCanBeTrusted(String parameters, String verdict) throws IOException {
        Files.writeString(model, parameters.replace(';', '\n') + DECAY.substring(DECAY.indexOf('\n')));
        assertThat(Reported.of(report, "fit", model, data).verdict()).isEqualTo(verdict);
    }

    @Test
    void aNoiseThatIsNotNeededStaysOutOfTheVerdictAndTheFreeRunIsDrawn() throws IOException {
        Reported page = fit(
                "parameter k = 1 in [0, 10], s = 0.01 in [0.001, 1]\ny' = -k*y: noise s\ny(0) = 4\nobserve y: sd 0.05\nreport half = log(2)/k\n",
                "t,y\n0,4\n1,2.48\n2,1.42\n3,0.94\n4,0.49\n5,0.38\n6,0.15\n");
        assertThat(page.verdict()).startsWith("good: half is 1.3");
        assertThat(page.html()).contains("Note: s is at its bound");
        assertThat(page.charts("0/tables/2/layers/0/label")).isEqualTo("free run");
        double[] run = page.numbers("0/tables/2/layers/0/columns/0");
        assertThat(run[6]).isCloseTo(4 * Math.pow(run[1] / 4, 6), within(1e-4));
    }

    @Test
    void aBuildingsReportHasItsTitleItsNetworkItsInputsAndItsOutliersByDate() throws IOException {
        String log = Files.readString(Path.of("../examples/bungalow/logger.csv"))
                .replaceFirst("(2026-01-15 03:00),[^,]*", "$1,30");
        Reported page = Reported.of(
                report,
                "thermal",
                "fit",
                "r2c2",
                Files.writeString(data, log),
                "--column",
                "indoor=2",
                "--hold",
                "heating",
                "--title",
                "Elm <Road>");
        assertThat(page.verdict()).startsWith("caution: The heat loss is 12");
        assertThat(page.html())
                .contains("<title>Elm &lt;Road&gt;</title>", ">Inputs</h2>", "<td>2026-01-15 03:00:00</td>");
        assertThat(page.between("<svg", "</svg>"))
                .contains(">outdoor<", "r_ea = ", "gains heating", "measured as indoor");
        assertThat(Answer.to("fit", model, data, "--title", "x").err()).contains("add --report");
    }

    @Test
    void aStoppedFitStillGetsItsReport() throws IOException {
        Reported stopped = Reported.of(report, "fit", model, data, "--time-limit", "1e-9");
        assertThat(stopped.status()).isEqualTo(1);
        assertThat(stopped.verdict()).startsWith("bad: The run was stopped early");
    }

    @Test
    void drawsEachExperimentsOwnCurveBetweenItsMeasurements() throws IOException {
        StringBuilder rows = new StringBuilder("run,t,y\n");
        for (int i = 0; i < 8; i++) {
            rows.append((i < 4 ? "A," : "B,") + i % 4 + "," + (i < 4 ? 4 : 8) * Math.exp(-0.5 * (i % 4)) + "\n");
        }
        Files.writeString(model, DECAY.replace("= 4", "= 1 in [0, 20]: per experiment"));
        Reported page = Reported.of(report, "fit", model, Files.writeString(data, rows), "--group", "run");
        double[] times = page.numbers("3/tables/0/x");
        int last = ((List<?>) page.charts("3/tables/0/layers")).size() - 1;
        assertThat(times).hasSizeGreaterThan(100);
        assertThat(page.numbers("3/tables/0/layers/" + last + "/columns/0"))
                .containsExactly(
                        Arrays.stream(times).map(t -> 8 * Math.exp(-0.5 * t)).toArray(), within(1e-4));
    }

    @Test
    void drawsWhatACoarseSchemeFittedAndNotTheExactCurve() throws IOException {
        Reported page = Reported.of(report, "fit", model, data, "--scheme", "euler");
        assertThat(page.numbers("0/tables/0/layers/2/columns/0"))
                .containsExactly(page.numbers("0/tables/0/layers/1/columns/0"), within(0.01));
    }

    @Test
    void drawsARegressionAgainstItsInputWithTheTextbookBand() throws IOException {
        Reported page = fit(LINE, "x (kg),y\n3.0,3.0\n0,0\n9,\n1,2\n2,1\n");
        assertThat(page.charts("0/x/label")).isEqualTo("x (kg)");
        assertThat(page.numbers("0/tables/1/x")).containsExactly(0, 1, 2, 3);
        assertThat(page.numbers("0/tables/1/layers/0/columns/0")).containsExactly(0, 2, 1, 3);
        // The line is 0.3 + 0.8x, s² = 1.8/2, the leverage at x = 0 is 0.7, and t(0.975, 2) = 4.30265.
        assertThat(page.numbers("0/tables/0/layers/0/columns/1")[0])
                .isCloseTo(0.3 + 4.30265 * Math.sqrt(0.9 * 0.7), within(1e-4));
        assertThat(page.html()).contains("includes 0 for a and b").doesNotContain("determines every parameter");
    }

    @Test
    void keepsTheDigitsOfSmallChangesInLargeValues() throws IOException {
        Reported page = fit(LINE, "x,y\n0,101325.001\n1,101325.002\n2,101325.004\n");
        assertThat(page.numbers("0/tables/1/layers/0/columns/0")).containsExactly(101325.001, 101325.002, 101325.004);
    }

    @Test
    void datesKeepTheOffsetOfTheData() throws IOException {
        Reported page = fit(
                DECAY + "time in h\n",
                "date,y\n2024-01-01T00:00+05:30,4\n2024-01-01T01:00+05:30,2.4\n2024-01-01T02:00+05:30,1.5\n");
        assertThat(page.charts("0/x/label")).isEqualTo("date (UTC+05:30)");
        assertThat(page.charts("0/x/origin")).isEqualTo(1704067200.0);
        assertThat(page.charts("0/x/secondsPerUnit")).isEqualTo(3600.0);
    }

    @Test
    void namesStayTextAndOnlyThePagesOwnScriptMayRun() throws Exception {
        String name = "</script><img src=x>&amp;<!--";
        Files.writeString(model, DECAY + "# " + name);
        Files.writeString(data, Files.readString(data).replace("y", name));
        Reported page = Reported.of(report, "profile", model, data, "--column", "y=" + name);
        assertThat(page.html())
                .doesNotContain("<img", "<!--")
                .contains(">&lt;/script&gt;&lt;img src=x&gt;&amp;amp;&lt;!--</td>");
        assertThat(page.charts("0/y/label")).isEqualTo(name);
        byte[] hash = MessageDigest.getInstance("SHA-256")
                .digest(page.between("<script>", "</script>").getBytes(StandardCharsets.UTF_8));
        assertThat(page.html())
                .contains(
                        "default-src 'none'",
                        "script-src 'sha256-" + Base64.getEncoder().encodeToString(hash) + "';");
    }

    @ParameterizedTest
    @CsvSource({
        "d.csv, is an input",
        "m.model, is an input",
        "other.csv, is no report",
        "absent/r.html, folder that exists",
        "., folder that exists"
    })
    void refusesABadPathBeforeAnyWork(String name, String reason) throws IOException {
        Files.writeString(folder.resolve("other.csv"), "kept");
        Reported refused = Reported.of(folder.resolve(name), "fit", model, data);
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("--report", reason);
        assertThat(refused.out()).isEmpty();
        assertThat(refused.html()).doesNotContain("<html");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskLosesTheReportButNotTheResult() throws IOException {
        Reported failed = Reported.of(Path.of("/dev/full"), "fit", model, data);
        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.out()).startsWith("Converged");
        assertThat(failed.err()).contains("/dev/full was not written");
    }

    @Test
    void withoutTheOptionNothingButTheOptionIsLoaded() throws IOException {
        Process run = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-verbose:class",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "fit",
                        model.toString(),
                        data.toString())
                .redirectErrorStream(true)
                .start();
        List<String> lines = new String(run.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();
        assertThat(lines).anyMatch(line -> line.contains("Converged"));
        assertThat(lines)
                .filteredOn(line -> line.contains("] org.costate.cli.report."))
                .singleElement()
                .asString()
                .contains("ReportOption");
    }
}
