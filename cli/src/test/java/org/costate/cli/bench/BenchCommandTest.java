package org.costate.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.cli.Main;
import org.costate.results.internal.json.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    /** The line through the origin that is nearest to these points has the slope 13/14, and leaves 27/14. */
    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("line.csv"), "t,y\n1,1\n2,3\n3,2\n");
        writeModel("parameter k = 5 in [0, 5]\ny' = k");
    }

    private void writeModel(String start) throws IOException {
        Files.writeString(folder.resolve("line.model"), start + "\ny(0) = 0\nobserve y\n");
    }

    private int bench(String options) {
        Stream<String> files = Stream.of("line.model", "line.csv").map(name -> folder.resolve(name) + "");
        String[] arguments = Stream.of(Stream.of("bench"), files, Stream.of(options.split(" ")))
                .flatMap(words -> words)
                .toArray(String[]::new);
        return Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    }

    private Map<?, ?> document() {
        return (Map<?, ?>) Json.parse("output", out.toString());
    }

    private Map<?, ?> times() {
        return (Map<?, ?>) document().get("microseconds");
    }

    @Test
    void timesEachOperationAndGivesTheOptimum() {
        assertThat(bench("--json")).as(err::toString).isZero();
        assertThat(List.<Object>copyOf(times().keySet())).containsExactly("cost", "gradient", "jacobian", "fit");
        assertThat(times().values())
                .allSatisfy(time -> assertThat((Double) time).isPositive());
        assertThat((Double) document().get("sumOfSquares")).isCloseTo(27.0 / 14, withinPercentage(1e-6));
    }

    @Test
    void printsOnlyWhatIsAskedFor() {
        assertThat(bench("--only gradient --time-limit 2")).as(err::toString).isZero();
        assertThat(out.toString()).containsPattern("gradient +[0-9.]+ [µm]?s").doesNotContain("jacobian", "Fit:");
    }

    @Test
    void saysWhatTheTimeLimitLeftOut() {
        assertThat(bench("--json --time-limit 1e-9")).isEqualTo(1);
        assertThat(times().values()).hasSize(4).containsOnlyNulls();
        assertThat(err.toString()).contains("the fit has no time: the time limit had passed");
    }

    @Test
    void namesTheFormulaThatFailsAtTheStart() throws IOException {
        writeModel("parameter k = 1\ny' = log(k - 2)");
        assertThat(bench("--json")).isEqualTo(2);
        assertThat(out.toString()).isEmpty();
        assertThat(err.toString()).contains("line.model:2").doesNotContain("JMH");
    }

    @ParameterizedTest
    @CsvSource({"--only hessian, give one of cost", "--threads 4, one thread", "--time-limit -1, positive"})
    void refusesBadOptions(String options, String advice) {
        assertThat(bench(options)).isEqualTo(2);
        assertThat(err.toString()).contains(advice);
    }

    @ParameterizedTest
    @CsvSource({"0.01234, 0.0123 µs", "999.4, 999 µs", "999.6, 1 ms", "45678, 45.7 ms", "2.5e6, 2.5 s"})
    void choosesTheUnit(double microseconds, String text) {
        assertThat(Timings.duration(microseconds)).isEqualTo(text);
    }
}
