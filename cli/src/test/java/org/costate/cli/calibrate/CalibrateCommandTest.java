package org.costate.cli.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.costate.cli.Answer;
import org.costate.cli.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class CalibrateCommandTest {
    private static final String EXAMPLE = "../examples/tensile/";

    /** It logs each run that it finishes, and hangs in a child once the log has as many lines as the file `stop` says. */
    private static final String SCRIPT = """
            if [ "$(wc -l <"$0/log")" = "$(cat "$0/stop")" ]; then sleep 99 & echo $! >"$0/pid.new"; mv "$0/pid.new" "$0/pid"; wait; fi
            awk -f %sbilinear.awk "$@" && echo "$@" >>"$0/log"
            """.formatted(EXAMPLE);

    @TempDir
    Path folder;

    private List<String> line(String... options) throws IOException {
        if (Files.notExists(folder.resolve("log"))) {
            Files.createFile(folder.resolve("log"));
            Files.createFile(folder.resolve("stop"));
        }
        List<String> line =
                new ArrayList<>(List.of("calibrate", EXAMPLE + "tensile.model", EXAMPLE + "test.csv", "--json"));
        line.addAll(List.of(options));
        line.addAll(List.of("--", "sh", "-c", SCRIPT, folder.toString(), "{young}", "{yield}", "{hardening}"));
        return line;
    }

    @Test
    void theExampleAgreesWithScipyAndHasAReport() throws IOException {
        Path page = folder.resolve("fit.html");
        Answer answer =
                Answer.to(line("--report", page.toString(), "--jobs", "3").toArray());
        // From least_squares on the closed form.
        assertThat(answer.number("parameters/young/value")).isCloseTo(205_450.5, within(30.0));
        assertThat(answer.number("parameters/hardening/value")).isCloseTo(4179.6, within(5.0));
        assertThat(answer.number("parameters/yield/standardError")).isCloseTo(0.56505, withinPercentage(0.5));
        assertThat(Files.readAllLines(folder.resolve("log"))).hasSize((int) answer.number("effort/evaluations"));
        assertThat(Files.readString(page)).containsPattern("\"label\": ?\"strain\"");
    }

    @Test
    void afterAKillAndAnInterruptionTheSameCommandGoesOn() throws Exception {
        Answer whole = Answer.to(line().toArray());
        List<String> runs = Files.readAllLines(folder.resolve("log"));
        Files.writeString(folder.resolve("log"), "");
        List<String> line = line("--journal", folder.resolve("journal").toString());

        stopAt(3, line, "KILL");
        // Java takes this as it takes Ctrl-C, which a build that runs in the background has been told to ignore.
        assertThat(stopAt(9, line, "TERM")).contains("\"status\": \"cancelled\"");

        Files.writeString(folder.resolve("stop"), "");
        Answer resumed = Answer.to(line.toArray());
        assertThat(resumed.out()).isEqualTo(whole.out());
        assertThat(resumed.err()).contains("9 of the " + runs.size() + " runs came from the journal");
        assertThat(Files.readAllLines(folder.resolve("log"))).isEqualTo(runs);
    }

    /** Signals a process of the command while a run hangs, sees the run's child end too, and returns what was printed. */
    private String stopAt(int runs, List<String> line, String signal) throws Exception {
        Files.writeString(folder.resolve("stop"), String.valueOf(runs));
        Files.deleteIfExists(folder.resolve("pid"));
        List<String> java = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        java.addAll(line);
        ProcessBuilder builder = new ProcessBuilder(java)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("out").toFile());
        builder.environment().put("TMPDIR", folder.toString());
        Process process = builder.start();
        try {
            await(() -> Files.exists(folder.resolve("pid")));
            long child = Long.parseLong(Files.readString(folder.resolve("pid")).strip());
            new ProcessBuilder("sh", "-c", "kill -s " + signal + " " + process.pid())
                    .start()
                    .waitFor();
            await(() -> !process.isAlive());
            await(() -> ProcessHandle.of(child)
                    .flatMap(sleep -> sleep.info().command())
                    .isEmpty());
            await(() -> folder.toFile().list((parent, name) -> name.startsWith("costate-")).length == 0);
            return Files.readString(folder.resolve("out"));
        } finally {
            process.destroyForcibly();
        }
    }

    private static void await(Callable<Boolean> condition) throws Exception {
        for (int i = 0; i < 6000 && !condition.call(); i++) {
            Thread.sleep(10);
        }
        assertThat(condition.call()).isTrue();
    }

    @Test
    void mistakesAreNamed() throws IOException {
        assertThat(Answer.to("calibrate", EXAMPLE + "tensile.model", EXAMPLE + "test.csv")
                        .err())
                .contains("after -- the program");
        assertThat(Answer.to(line("--result", EXAMPLE + "test.csv").toArray()).err())
                .contains("this file is an input");
        assertThat(Answer.to(line("--jobs", "0").toArray()).err()).contains("--jobs");
        assertThat(Answer.to(line("--loss", "hubber").toArray()).status()).isEqualTo(2);
        assertThat(folder.resolve("log")).isEmptyFile();
    }
}
