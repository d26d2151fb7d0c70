package org.costate.cli.guaranteed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.cli.Main;
import org.costate.results.internal.json.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs enclose, invert and image as a user would, on simulated data. */
class GuaranteedCommandsTest {
    private static final Path AIRCRAFT = Path.of("..", "examples", "aircraft");
    private static final String SQUARE = "parameter a in [-2, 2]\nobserve y = a^2: within 0.25\nreport third = a/3\n";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private int run(String... arguments) {
        out.getBuffer().setLength(0);
        return Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    }

    private Object at(Object... path) {
        Object value = Json.parse("output", out.toString());
        for (Object key : path) {
            value = key instanceof Integer index ? ((List<?>) value).get(index) : ((Map<?, ?>) value).get(key);
        }
        return value;
    }

    @Test
    void printedBoundsAreRoundedOutward() throws IOException {
        String model = file("m.model", "x' = 1/3\nx(0) = 0\n");
        assertThat(run("enclose", model, "--until", "0.35", "--every", "0.1", "--json"))
                .isZero();
        assertThat(at("time")).isEqualTo(List.of(0.0, 0.1, 0.2, 0.3, 0.35));
        assertThat((Double) at("series", "x", 3, 0)).isBetween(0.1 - 1e-14, Math.nextDown(0.1));
        assertThat((Double) at("series", "x", 3, 1)).isBetween(0.1, 0.1 + 1e-14);
        assertThat(run("image", file("s.model", SQUARE))).isZero();
        assertThat(out.toString()).contains("[-0.6667, 0.6667]");
    }

    @Test
    void aHullComesWithAWitnessAndBoundsOnTheReports() throws IOException {
        String[] arguments = {"invert", file("m.model", SQUARE), file("d.csv", "y\n1\n"), "--hull", "--json"};
        assertThat(run(arguments)).isZero();
        assertThat(at("proved")).isEqualTo(true);
        assertThat(Math.pow((Double) at("witness", "a"), 2)).isBetween(0.75, 1.25);
        assertThat((Double) at("outer", "hull", "a", 1)).isBetween(Math.sqrt(1.25), Math.sqrt(1.25) + 0.045);
        assertThat((Double) at("reports", "third", 0)).isBetween(-0.39, -Math.sqrt(1.25) / 3);
        assertThat(run(Arrays.copyOf(arguments, 4))).isZero();
        assertThat(out.toString()).containsPattern("third +\\[-0.3").doesNotContain("no solution at all");
    }

    @Test
    void aCertificateBoundsTheLeastCostToTheGap() throws IOException {
        String model = file("m.model", "parameter a in [0, 2]\nobserve y = a^2\n");
        String data = file("d.csv", "y\n1\n3\n");
        assertThat(run("certify", model, data, "--gap", "0.001%", "--json")).isZero();
        assertThat((Double) at("cost", 0)).isBetween(1 - 1e-5, 1.0);
        assertThat((Double) at("cost", 1)).isBetween(1.0, 1 + 1e-9);
        assertThat((Double) at("best", "a")).isBetween(1.4142, 1.4143);
        assertThat((Double) at("outer", "hull", "a", 0)).isBetween(1.4, Math.sqrt(2));
        assertThat(run("certify", model, data)).isZero();
        assertThat(out.toString()).contains("1.414214", "The least cost lies in", "1% less");
        assertThat(run("certify", model, data, "--gap", "5")).isEqualTo(2);
        assertThat(err.toString()).contains("the gap is 5");
    }

    @Test
    void theInnerHullSaysThatItIsNotProved() throws IOException {
        assertThat(run("invert", file("m.model", SQUARE), file("d.csv", "y\n1\n"), "--json"))
                .isZero();
        assertThat(at("inner", "hullProved")).isEqualTo(false);
        assertThat((Double) at("inner", "hull", "a", 0)).isNegative();
        for (int end = 0; end < 2; end++) {
            assertThat(Math.pow((Double) at("inner", "largestBox", "a", end), 2))
                    .isBetween(0.75, 1.25);
        }
    }

    @Test
    void aDateStandsAloneOnlyIfItIsTheInstant() throws IOException {
        String model = file("m.model", "time in h\ninput u\nx' = u\nx(0) = 0\n");
        String data = file("d.csv", "date,u\n2024-01-01T00:00,1\n2024-01-01T00:20,1\n2024-01-01T01:00,1\n");
        assertThat(run("enclose", model, data)).isZero();
        assertThat(out.toString()).contains("2024-01-01T00:20:00  [0.3333").doesNotContain("rounded");
        assertThat(run("enclose", model, data, "--until", "0.1234567", "--every", "1"))
                .isZero();
        assertThat(out.toString()).contains("date (rounded)").containsPattern("0.1234567 +2024-01-01T00:07:24.444 ");
    }

    @Test
    void aNoisyFirstValueAndABoundBesideRelativeDrawWarnings() throws IOException {
        String data = file("d.csv", "t,x\n0,1\n1,0.4\n");
        String rest = "parameter k in [0, 2]\nx' = -k*x\nobserve x: within 0.1";
        run("invert", file("m.model", "x(0) = first(x)\n" + rest + ", relative"), data, "--json");
        assertThat(List.of(at("warnings", 0, "code"), at("warnings", 1, "code")))
                .containsExactly("exact-first", "absolute-bound");
        run("invert", file("m.model", "x(0) = 1\n" + rest), data, "--json");
        assertThat(at("warnings")).isEqualTo(List.of());
    }

    @Test
    void aModelThatBlowsUpKeepsWhatWasProved() throws IOException {
        assertThat(run("enclose", file("m.model", "y' = y^2\ny(0) = 1\n"), "--until", "2", "--every", "0.5"))
                .isEqualTo(1);
        assertThat(out.toString()).contains("0.5  [1.99999", "stopped: the model cannot be enclosed past t = 1");
    }

    @Test
    void separateSolutionsAreListedAndSaved() throws IOException {
        Path paving = folder.resolve("boxes.csv");
        assertThat(run("invert", file("m.model", SQUARE), file("d.csv", "y\n1\n"), "--paving", paving.toString()))
                .isZero();
        assertThat(out.toString()).contains("2 separate sets", "does not identify");
        assertThat(Files.readAllLines(paving))
                .startsWith("label,component,a lower,a upper,formatVersion")
                .anyMatch(row -> row.startsWith("inner,2,"))
                .anyMatch(row -> row.startsWith("undecided,1,"));
    }

    @Test
    void anOutlierIsBlamedUnlessTolerated() throws IOException {
        String model = file("m.model", SQUARE);
        String data = file("d.csv", "y\n9\n1\n1.1\n");
        assertThat(run("invert", model, data, "--json")).isZero();
        assertThat(at("status")).isEqualTo("inconsistent");
        assertThat((String) at("message")).contains("d.csv:2", "--outliers 1");
        assertThat(at("outer", "hull", "a")).isNull();
        assertThat(run("invert", model, data, "--json", "--outliers", "1")).isZero();
        assertThat((List<?>) at("components")).hasSize(2);
        assertThat(run("invert", model, data, "--json", "--outliers", "1", "--max-boxes", "3"))
                .isEqualTo(1);
        assertThat((Double) at("outer", "hull", "a", 1)).isGreaterThan(Math.sqrt(1.25));
    }

    @Test
    void eachCommandWritesAReportButNeverOverAnInput() throws IOException {
        String square = file("m.model", SQUARE);
        String decay = file("decay.model", "x' = -x\nx(0) in [1, 2]\n");
        String page = folder.resolve("page.html").toString();
        for (List<String> command : List.of(
                List.of("invert", square, file("d.csv", "y\n1\n")),
                List.of("image", square),
                List.of("enclose", decay, "--until", "1"))) {
            assertThat(run(with(command, "--report", page))).as(err.toString()).isZero();
            assertThat(Files.readString(Path.of(page))).contains("</html>");
            Files.delete(Path.of(page));
            assertThat(run(with(command, "--report", command.get(1)))).isEqualTo(2);
        }
    }

    private static String[] with(List<String> command, String... more) {
        return Stream.concat(command.stream(), Stream.of(more)).toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource({
        "--fix, a@d=1",
        "--precision, fine",
        "--precision, 0%",
        "--method, euler",
        "--order, 0",
        "--step, -1",
        "--outliers, 1",
        "--max-boxes, 0"
    })
    void aBadOptionIsBadInput(String option, String value) throws IOException {
        assertThat(run("invert", file("m.model", SQUARE), file("d.csv", "y\n1\n"), option, value))
                .isEqualTo(2);
        assertThat(err.toString()).startsWith("error: ").doesNotContain("\tat ");
    }

    @Test
    void theAircraftExampleHoldsTheValuesThatItsDataWasSimulatedWith() {
        String data = AIRCRAFT.resolve("flight.csv").toString();
        assertThat(run("enclose", AIRCRAFT.resolve("states.model").toString(), data, "--smooth", "--json"))
                .isZero();
        assertThat((Double) at("series", "theta", 0, 0)).isBetween(0.002, 0.004);
        assertThat((Double) at("series", "theta", 0, 1)).isBetween(0.004, 0.006);
        String model = AIRCRAFT.resolve("derivatives.model").toString();
        assertThat(run(
                        "invert",
                        model,
                        data,
                        "--fix",
                        "Cz_alphadot=1.8",
                        "--fix",
                        "Cz_q=5",
                        "--precision",
                        "5%",
                        "--json"))
                .isZero();
        assertThat((Double) at("outer", "hull", "Cm_q", 0)).isBetween(-12.0, -10.0);
        assertThat((Double) at("outer", "hull", "Cm_q", 1)).isBetween(-10.0, -8.0);
    }
}
