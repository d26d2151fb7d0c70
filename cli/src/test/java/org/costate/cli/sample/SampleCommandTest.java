package org.costate.cli.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.costate.cli.Answer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SampleCommandTest {
    @TempDir
    Path folder;

    private Path data;
    private Path line;

    @BeforeEach
    void writeFiles() throws IOException {
        data = Files.writeString(folder.resolve("d.csv"), "t,y\n1,2\n2,4\n");
        line = model("parameter a = 1\nconstant c = 5\nobserve y = a*t + c: sd 1\nreport twice = 2*a");
    }

    private Path model(String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "m", ".model"), text);
    }

    @Test
    void theJsonAndTheChainsHoldTheSameDraws() throws IOException {
        Path chains = folder.resolve("chains");
        Answer.to("sample", line, data, "--chains", 3, "--draws", 5, "--output", chains);
        Answer answer = Answer.to("sample", line, data, "--set", "c=0", "--chains", 2, "--output", chains, "--json");
        List<String> lines = Files.readAllLines(chains.resolve("chain-1.csv"));
        lines.addAll(Files.readAllLines(chains.resolve("chain-2.csv")));
        double mean = lines.stream()
                .filter(row -> !row.startsWith("#") && !row.startsWith("lp__"))
                .mapToDouble(row -> Double.parseDouble(row.split(",")[8]))
                .average()
                .orElseThrow();

        assertThat(answer.status()).isZero();
        assertThat(answer.at("status")).isEqualTo("converged");
        assertThat(answer.number("parameters/a/sd")).isCloseTo(Math.sqrt(0.2), within(0.04));
        assertThat(answer.number("reports/twice/mean"))
                .isCloseTo(4, within(0.12))
                .isCloseTo(mean, within(1e-12));
        assertThat(lines)
                .contains("lp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,a,twice");
        assertThat(chains.resolve("chain-3.csv")).doesNotExist();
    }

    @Test
    void aBandTakesTheDrawsWithTheValuesThatWereHeld() {
        Path chains = folder.resolve("chains");
        Answer.to("sample", line, data, "--set", "c=0", "--output", chains);
        Answer drawn = Answer.to("simulate", line, data, "--draws", chains, "--band", "--json");
        Answer set = Answer.to("simulate", line, data, "--draws", chains, "--band", "--json", "--set", "a=3");

        // At t = 2 the model has the variance 4/5, and the noise 1.
        assertThat(drawn.number("series/y/1")).isCloseTo(4, within(0.1));
        assertThat(drawn.number("bands/y/upper/1")).isCloseTo(4 + 1.96 * Math.sqrt(1.8), within(0.25));
        assertThat(set.number("bands/y/upper/1")).isCloseTo(6 + 1.96, within(0.02));

        Answer.to("sample", line, data, "--draws", 5, "--output", chains);
        Answer poor = Answer.to("simulate", line, data, "--draws", chains, "--band");
        assertThat(poor.status()).isEqualTo(1);
        assertThat(poor.err()).contains("do not trust");
    }

    @Test
    void anImproperPosteriorExitsWithOneAndNoNumbers() throws IOException {
        Path chains = folder.resolve("chains");
        Answer answer =
                Answer.to("sample", model("parameter a, b\nobserve y = (a + b)*t: sd 1"), data, "--output", chains);

        assertThat(answer.status()).isEqualTo(1);
        assertThat(answer.out())
                .startsWith("Do not trust this result (improper)")
                .hasLineCount(1);
        assertThat(chains).doesNotExist();
    }

    @Test
    void mistakesAreRefusedBeforeTheWork() throws IOException {
        Path input = Files.copy(data, folder.resolve("chain-1.csv"));

        assertThat(Answer.to("sample", line, input, "--output", folder).err()).contains("is an input");
        assertThat(Answer.to("sample", line, data, "--output", data).err()).contains("name a folder");
        assertThat(Answer.to("sample", line, data, "--warm-up", 0).err()).contains("--warm-up", "from 1");
    }

    /** The house was simulated with a heat loss of 121.4 W/K. */
    @Test
    void aNetworkIsSampledWithItsReports() {
        Answer answer = Answer.to(
                "thermal",
                "sample",
                "r3c2",
                "../examples/house/house.csv",
                "--chains",
                1,
                "--warm-up",
                60,
                "--draws",
                100,
                "--starts",
                1,
                "--json");

        assertThat(answer.number("reports/heat_loss/median")).isCloseTo(121.4, within(0.1));
    }
}
