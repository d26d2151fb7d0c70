package org.costate.cli.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.costate.cli.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class ResumeTest extends Batches {
    private List<String> line(String... more) {
        List<String> line = new ArrayList<>(List.of("batch", model(), path("data"), "--output", path("out.csv")));
        line.addAll(List.of(more));
        return line;
    }

    private Run batch(String... more) {
        return run(line(more).toArray(String[]::new));
    }

    private String read(String name) throws IOException {
        return Files.readString(folder.resolve(name));
    }

    @Test
    @Timeout(300)
    void goesOnAfterTheProcessIsKilled() throws IOException, InterruptedException {
        writeFiles(300);
        ProcessBuilder java = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
        java.command().addAll(line("--threads", "1"));
        Process process = java.redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        try {
            while (process.isAlive() && (!Files.exists(folder.resolve("out.csv")) || table().size() < 4)) {
                Thread.sleep(2);
            }
        } finally {
            process.destroyForcibly().waitFor();
        }
        int saved = table().size() - 1;
        assertThat(saved).as(read("log")).isBetween(3, 299);

        Run resumed = batch("--json");
        List<String> rows = table();
        Files.delete(folder.resolve("out.csv"));
        Run whole = batch("--json");

        assertThat((Double) resumed.json().get("reused")).isGreaterThanOrEqualTo(saved);
        assertThat(whole.json().get("reused")).isEqualTo(0.0);
        assertThat(resumed.fits()).isEqualTo(whole.fits());
        assertThat(rows).hasSize(301).isEqualTo(table());
    }

    @Test
    void aCrashAtAnyByteLosesAndDoublesNothing() throws IOException {
        writeFiles(4);
        batch("--threads", "1");
        String table = read("out.csv");
        String journal = read("out.csv.journal");
        int header = journal.indexOf('\n') + 1;
        Random random = new Random(1);
        for (int trial = 0; trial < 20; trial++) {
            String cutJournal = journal.substring(0, header + random.nextInt(journal.length() - header + 1));
            long whole =
                    cutJournal.chars().filter(character -> character == '\n').count();
            int written =
                    table.lines().limit(whole).mapToInt(row -> row.length() + 1).sum();
            write("out.csv.journal", cutJournal);
            write("out.csv", table.substring(0, random.nextInt(written + 1)));

            assertThat(batch("--json").json().get("reused")).isEqualTo(whole - 1.0);
            assertThat(read("out.csv")).isEqualTo(table);
            assertThat(read("out.csv.journal").lines()).hasSize(5);
        }
    }

    @Test
    void newChangedAndMendedFilesAreFitted() throws IOException {
        writeFiles(3);
        write("data/d2.csv", "nothing");
        assertThat(batch().status()).isOne();
        writeFiles(4);
        write("data/d0.csv", decay(0.9));
        Run again = batch("--json", "--threads", "1");

        assertThat(again.status()).isZero();
        assertThat(again.json().get("reused")).isEqualTo(1.0);
        assertThat(again.rate("d0")).isCloseTo(0.9, within(1e-3));
        assertThat(table()).map(row -> row.split(",")[0]).containsExactly("name", "d0", "d1", "d2", "d3");
    }

    @Test
    void refusesToMixResults() throws IOException {
        writeFiles(2);
        batch("--loss", "huber");

        assertRefused("--loss huber");
        assertRefused("no --to", "--loss", "huber", "--to", "8");
        write("decay.model", MODEL.replace("= 5", "= 4"));
        assertRefused("another model", "--loss", "huber");
    }

    @Test
    void aRunInWhichAllFailedBindsNoLaterOne() throws IOException {
        write("data/d0.csv", decay(0.5).replace("t,y", "t,level"));

        assertThat(batch().status()).isOne();
        assertThat(batch("--column", "y=level").status()).isZero();
    }

    @Test
    void overwritesNothingThatItCannotRestore() throws IOException {
        writeFiles(2);
        write("out.csv", "precious\n");
        assertRefused("has no " + path("out.csv.journal"));
        write("out.csv.journal", "a diary\n");
        assertRefused("is no journal");
        write("out.csv.journal", "{\"format\":\"costate-batch\",\"formatVersion\":2}\n");
        assertRefused("a newer Costate");
    }

    @Test
    void keepsEditsAndResultsThatAreNoLongerNamed() throws IOException {
        writeFiles(2);
        batch();
        write("out.csv", read("out.csv").replace("d1,", "checked,"));
        assertRefused("out.csv:3");
        write("out.csv", "");
        assertThat(batch().out()).contains("2 kept");

        Files.delete(folder.resolve("data/d1.csv"));
        assertRefused("a result for d1");
    }

    @Test
    void twoRunsCannotShareATable() throws IOException {
        writeFiles(1);
        batch();
        try (LineFile held = LineFile.open(folder.resolve("out.csv.journal"))) {
            assertThat(held.lock()).isTrue();
            assertThat(batch().err()).contains("another batch");
        }
    }

    @Test
    void aTableAmongTheDataIsNoData() throws IOException {
        writeFiles(2);
        String[] line = {"batch", model(), path("data"), "--output", path("data/out.csv")};
        run(line);

        assertThat(run(line).out()).isEqualTo("2 fits: 2 converged; 2 kept from an earlier run.\n");
    }

    @Test
    void theTimeLimitLeavesTheRestForLater() throws IOException {
        writeFiles(3);
        Run stopped = batch("--time-limit", "1e-9", "--json");

        assertThat(stopped.status()).isOne();
        assertThat(stopped.json().get("status")).isEqualTo("stopped");
        assertThat(stopped.fits()).isEmpty();
        assertThat(batch().out()).isEqualTo("3 fits: 3 converged.\n");
    }

    private void assertRefused(String reason, String... options) throws IOException {
        String table = read("out.csv");
        Path journal = folder.resolve("out.csv.journal");
        String before = Files.exists(journal) ? Files.readString(journal) : null;
        Run refused = batch(options);

        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains(reason);
        assertThat(read("out.csv")).isEqualTo(table);
        assertThat(Files.exists(journal) ? Files.readString(journal) : null).isEqualTo(before);
    }
}
