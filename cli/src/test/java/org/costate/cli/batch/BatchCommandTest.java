package org.costate.cli.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BatchCommandTest extends Batches {
    @Test
    void eachFitIsWhatFitGivesOnAnyNumberOfThreads() throws IOException {
        writeFiles(5);
        Run batch = run("batch", model(), path("data"), "--json", "--threads", "3");

        assertThat(batch.status()).isZero();
        assertThat(batch.fits().keySet().toString()).isEqualTo("[d0, d1, d2, d3, d4]");
        for (int file = 0; file < 5; file++) {
            assertThat(batch.rate("d" + file)).isCloseTo(rate(file), within(1e-3));
            assertThat(batch.fits().get("d" + file))
                    .isEqualTo(run("fit", model(), path("data/d" + file + ".csv"), "--json")
                            .json());
        }
        assertThat(run("batch", model(), path("data"), "--json", "--threads", "1")
                        .out())
                .isEqualTo(batch.out());
    }

    @Test
    void aBadFileIsOneFailedRow() throws IOException {
        writeFiles(3);
        write("data/d1.csv", "t,y\n0,5\n1,oops\n2,3\n3,2\n");
        Run batch = run("batch", model(), path("data"), path("gone.csv"), "--output", path("out.csv"));

        assertThat(batch.status()).isOne();
        assertThat(batch.out()).isEqualTo("4 fits: 2 converged, 2 failed.\n");
        assertThat(batch.err()).contains("d1.csv:3", "gone.csv");
        assertThat(table())
                .satisfiesExactly(
                        header -> assertThat(header).startsWith("name,status,k,se(k),"),
                        row -> assertThat(row).startsWith("d0,converged,0."),
                        row -> assertThat(row).startsWith("d1,failed,,").contains("d1.csv:3", "oops"),
                        row -> assertThat(row).startsWith("d2,converged,0."),
                        row -> assertThat(row).startsWith("gone,failed,,"));
    }

    @Test
    void aFitThatDoesNotConvergeIsReported() throws IOException {
        writeFiles(2);
        Run batch = run("batch", model(), path("data"), "--max-iterations", "1", "--set", "k=9");

        assertThat(batch.status()).isOne();
        assertThat(batch.out()).contains("2 iteration-limit");
    }

    @Test
    void groupsAreFittedApart() throws IOException {
        String rows = decay(0.3).replace("\n", ",B\n").replace("y,B", "y,run")
                + decay(0.6).replace("t,y\n", "").replace("\n", ",A\n")
                + "0,5,C\n1,oops,C\n2,3,C\n";
        Run batch = run("batch", model(), write("runs.csv", rows), "--group", "run", "--json");

        assertThat(batch.fits().keySet().toString()).isEqualTo("[B, A, C]");
        assertThat(batch.err()).contains("C (failed)", "runs.csv:27");
        assertThat(batch.rate("B")).isCloseTo(0.3, within(1e-3));
        assertThat(batch.rate("A")).isCloseTo(0.6, within(1e-3));
    }

    @Test
    void sharedFilesReachEveryFit() throws IOException {
        String driven = write("driven.model", "parameter k = 1\ninput u\ny' = -k*u*y\ny(0) = 5\nobserve y\n");
        String one = write("a/log.csv", decay(0.4));
        String other = write("b/log.csv", decay(0.8));
        String input = write("a/u.csv", "t,u\n0,2\n20,2\n");

        for (Run batch : new Run[] {
            run("batch", driven, path("a"), other, "--with", input, "--json"),
            run("batch", driven, input, "--experiment", one, "--experiment", other, "--json")
        }) {
            assertThat(batch.fits()).hasSize(2);
            assertThat(batch.rate(one)).isCloseTo(0.2, within(1e-3));
            assertThat(batch.rate(other)).isCloseTo(0.4, within(1e-3));
        }
    }

    @Test
    void oneFitMayHaveValuesOfItsOwn() throws IOException {
        writeFiles(2);
        String scaled = write("scaled.model", "parameter k = 1\nconstant m = 1\ny' = -k*m*y\ny(0) = 5\nobserve y\n");
        Run batch = run("batch", scaled, path("data"), "--set", "m@d1=2", "--json");

        assertThat(batch.rate("d0")).isCloseTo(rate(0), within(1e-3));
        assertThat(batch.rate("d1")).isCloseTo(rate(1) / 2, within(1e-3));
        assertThat(run("batch", scaled, path("data"), "--set", "m@d7=2").err()).contains("@d7, but no fit");
    }

    @Test
    void aNetworkIsFittedAsThermalFitDoes() throws IOException {
        String house = Files.readString(Path.of("../examples/house/house.csv"));
        write("data/watts.csv", house);
        String sunny = write("data/sun.csv", house.replace("solar", "solar (W/m2)"));
        Run batch = run("batch", "r3c2", path("data"), "--output", path("out.csv"), "--json");

        assertThat(batch.status()).isZero();
        assertThat(batch.fits().get("sun"))
                .isEqualTo(run("thermal", "fit", "r3c2", sunny, "--json").json());
        // The example was simulated with a heat loss of 121.43 W/K, and with the solar column as the gain itself.
        assertThat(cell(2, "heat_loss")).asDouble().isCloseTo(121.43, within(1.0));
        assertThat(cell(1, "solar_aperture")).asDouble().isCloseTo(1, within(0.1));
        assertThat(cell(2, "solar_aperture")).isEmpty();
        assertThat(run("batch", model(), sunny, "--stochastic").err()).contains("belong to a network");
    }

    private String cell(int row, String column) throws IOException {
        return table().get(row)
                .split(",", -1)[List.of(table().get(0).split(",")).indexOf(column)];
    }

    @Test
    void namesStayText() throws IOException {
        write("data/=1+2,x.csv", decay(0.5));
        String named = write("cost.model", "parameter cost = 1\ny' = -cost*y\ny(0) = 5\nobserve y\n");
        run("batch", named, path("data"), "--output", path("out.csv"));

        assertThat(table().get(0).split(",")).doesNotHaveDuplicates().contains("value(cost)");
        assertThat(table().get(1)).startsWith("\"'=1+2,x\",converged");
    }

    @Test
    void mistakesThatConcernAllFitsAreBadInput() throws IOException {
        writeFiles(1);
        Files.createDirectory(folder.resolve("empty"));
        Map.of(
                        "no data", new String[] {"batch", model()},
                        "holds no .csv", new String[] {"batch", model(), path("empty")},
                        "NAME=HEADER", new String[] {"batch", model(), path("data"), "--column", "y"},
                        "no time zone", new String[] {"batch", model(), path("data"), "--zone", "Nowhere"},
                        "--loss", new String[] {"batch", model(), path("data"), "--loss", "odd"},
                        "is an input", new String[] {"batch", model(), path("data"), "--output", path("data/d0.csv")})
                .forEach((message, line) -> {
                    Run batch = run(line);
                    assertThat(batch.status()).as(message).isEqualTo(2);
                    assertThat(batch.err()).contains(message);
                });
    }
}
