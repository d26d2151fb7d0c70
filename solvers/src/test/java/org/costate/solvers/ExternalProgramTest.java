package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@EnabledOnOs(OS.LINUX)
class ExternalProgramTest {
    private static final double[] X = Boxes.grid(11, 5);
    private static final String MODEL = "parameter a = 1, k = 1\nobserve y";
    private static final String DECAY = """
            awk -v a=$1 -v k=$2 'BEGIN { print "x,y,z"; for (x = 0; x <= 5; x += 0.5) printf "%g,%.6g,%.6g\\n", x, a*exp(-k*x), a + k*x }'
            """;

    @TempDir
    Path folder;

    private static double[] decay(double a, double k, long seed) {
        return Boxes.sample((p, x) -> a * Math.exp(-k * x), new double[0], X, 0.02, seed);
    }

    /** Returns a script that logs its arguments, does something first, and prints the decay. */
    private ExternalProgram script(String first, String... arguments) throws IOException {
        Path script = Files.writeString(
                folder.resolve("solve.sh"), "echo \"$*\" >>" + folder.resolve("log") + "\n" + first + "\n" + DECAY);
        return ExternalProgram.of(Stream.concat(Stream.of("sh", script.toString()), Arrays.stream(arguments))
                .toList());
    }

    private List<String> runs() throws IOException {
        List<String> runs = Files.exists(folder.resolve("log")) ? Files.readAllLines(folder.resolve("log")) : List.of();
        Files.deleteIfExists(folder.resolve("log"));
        return runs;
    }

    private static Problem problem(String model, ExternalProgram program) {
        Dataset data = Dataset.of(Map.of("x", X, "y", decay(3, 0.4, 1)));
        return BlackBox.ofProgram(Formulas.compileForProgram("model", model), data, program)
                .problem();
    }

    private static Fit fit(ExternalProgram program) {
        Fit fit = new LevenbergMarquardt().solve(problem(MODEL, program));
        assertThat(fit.warnings()).isNotNull();
        return fit;
    }

    /** Returns the folders that a message names, and removes them. */
    private static List<List<String>> kept(String message) {
        return Pattern.compile("kept as (\\S+)")
                .matcher(message)
                .results()
                .map(found -> {
                    File run = new File(found.group(1));
                    List<String> names = List.of(run.list());
                    names.forEach(name -> new File(run, name).delete());
                    run.delete();
                    run.getParentFile().delete();
                    return names;
                })
                .toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"''|sd 0.02|sd 0.1", "''|relative|log", ", s = 0.1 in [0, 1]|sd s|student 4, scale s*z"})
    void severalTestsAndCurvesGiveWhatTheFormulasGive(String more, String ofY, String ofZ) throws IOException {
        String unknowns = "parameter a = 2: per experiment\nparameter k = 1" + more
                + "\nconstant speed: per experiment\nreport rate = k*speed\n";
        double[] z = Boxes.sample((p, x) -> 5 + 0.8 * x, new double[0], X, 0.1, 3);
        Dataset data = Dataset.ofExperiments(new TreeMap<>(Map.of(
                "A", Dataset.of(Map.of("x", X, "y", decay(3, 0.4, 1))),
                "B", Dataset.of(Map.of("x", X, "y", decay(5, 0.8, 2), "z", z)))));
        Map<String, Double> speeds = Map.of("speed@A", 1.0, "speed@B", 2.0);
        Fit exact = new LevenbergMarquardt()
                .solve(Problem.of(
                        Formulas.compile(unknowns + "input x\nobserve y = a*exp(-k*speed*x): " + ofY
                                        + "\nobserve z = a + k*speed*x: " + ofZ)
                                .withValues(speeds),
                        data));
        Fit fit = new LevenbergMarquardt()
                .solve(BlackBox.ofProgram(
                                Formulas.compileForProgram(
                                                "model", unknowns + "observe y: " + ofY + "\nobserve z: " + ofZ)
                                        .withValues(speeds),
                                data,
                                script("", "{a}", "{rate}", "{experiment}").withJobs(2))
                        .problem());
        assertThat(fit.converged()).as(fit.message()).isTrue();
        for (Estimate truth : Stream.concat(exact.parameters().stream(), exact.reports().stream())
                .toList()) {
            assertThat(fit.estimate(truth.name()).value())
                    .isCloseTo(truth.value(), within(0.05 * truth.standardError()));
            assertThat(fit.estimate(truth.name()).standardError())
                    .isCloseTo(truth.standardError(), withinPercentage(1));
        }
        assertThat(runs()).doesNotHaveDuplicates().hasSize((int) fit.effort().evaluations());
    }

    @Test
    void failuresRejectTheirPointsAndJobsChangeNothing() throws IOException {
        String fussy = "case $2 in *3) echo diverged >&2; exit 3;; *7) echo x,y; echo 0,1; exit;; esac";
        Fit alone = fit(script(fussy, "{a}", "{k}"));
        List<String> made = runs();
        Fit together = fit(script(fussy, "{a}", "{k}").withJobs(5));
        assertThat(runs()).containsExactlyInAnyOrderElementsOf(made);
        assertThat(together.parameters()).isEqualTo(alone.parameters());
        assertThat(alone.estimate("k").value()).isCloseTo(0.4, within(0.01));
        for (Fit fit : List.of(alone, together)) {
            assertThat(kept(Boxes.message(fit, "failed-runs")))
                    .isNotEmpty()
                    .allMatch(names -> names.contains("costate.err"));
        }
    }

    @Test
    void aJournalRepeatsOnlyWhatWasTornOrHasChanged() throws IOException {
        Path journal = folder.resolve("journal");
        Path template =
                Files.writeString(folder.resolve("deck"), "{a} {k} ${HOME} {other} é", StandardCharsets.ISO_8859_1);
        String reads = "pwd >" + folder.resolve("place") + "; cp deck " + folder.resolve("filled")
                + "; set -- $(cat deck); exec >out";
        ExternalProgram program = script(reads, folder.resolve("log").toString())
                .withTemplate(template)
                .withResult("out")
                .withJournal(journal);
        Fit first = fit(program);
        int count = runs().size();
        assertThat(Files.readString(folder.resolve("filled"), StandardCharsets.ISO_8859_1))
                .matches("[\\d.]+ [\\d.]+ \\$\\{HOME} \\{other} é");
        assertThat(Path.of(Files.readString(folder.resolve("place")).strip())).doesNotExist();

        byte[] whole = Files.readAllBytes(journal);
        Files.write(journal, Arrays.copyOf(whole, whole.length - 40));
        for (int repeated : new int[] {1, 0}) {
            Fit again = fit(program);
            assertThat(runs()).hasSize(repeated);
            assertThat(again.parameters()).isEqualTo(first.parameters());
            assertThat(again.effort().evaluations()).isEqualTo(count);
        }

        for (Path changed : List.of(folder.resolve("solve.sh"), template)) {
            Files.writeString(changed, " # edited", StandardOpenOption.APPEND);
            assertThat(Boxes.codes(fit(program))).contains("journal-differs");
            assertThat(runs()).hasSize(count);
        }
        assertThatThrownBy(() -> fit(program.withJournal(template))).hasMessageContaining("no journal");
    }

    @Test
    void aRunThatHangsEndsWithAllThatItStarted() throws Exception {
        Path pids = folder.resolve("pids");
        String hangs =
                "(sleep 99 & echo $! >>%1$s); setsid sleep 99 & echo $! $$ >>%1$s; echo stuck; wait".formatted(pids);
        ExternalProgram program =
                script(hangs, "{a}", "{k}").withRunLimit(Duration.ofMillis(700)).withJournal(folder.resolve("journal"));
        Throwable failure = catchThrowable(() -> fit(program));
        assertThat(failure)
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll("limit of 0.7 s", "stuck");
        assertThat(kept(failure.getMessage())).hasSize(1);
        assertThat(Files.readString(pids).strip().split("\\s+")).hasSize(3).allSatisfy(pid -> {
            // One that has ended and is not yet reaped has no command.
            for (int i = 0; i < 500 && isRunning(pid); i++) {
                Thread.sleep(10);
            }
            assertThat(isRunning(pid)).isFalse();
        });
    }

    private static boolean isRunning(String pid) {
        return ProcessHandle.of(Long.parseLong(pid))
                .flatMap(process -> process.info().command())
                .isPresent();
    }

    @Test
    void aFailureAtTheStartIsNotTakenFromTheJournalNorAResultFromAnEarlierRun() throws IOException {
        Path licence = folder.resolve("licence");
        Path result = Files.writeString(folder.resolve("result"), "x,y\n0,1\n5,1\n");
        ExternalProgram program = script("test -e " + licence + " || exit 0; exec >" + result, "{a}", "{k}")
                .withResult(result.toString())
                .withJournal(folder.resolve("journal"))
                .withJobs(3);
        Throwable failure = catchThrowable(() -> fit(program));
        assertThat(failure).hasMessageContaining("did not write result");
        assertThat(kept(failure.getMessage())).hasSize(1);
        assertThat(result).exists();
        Files.createFile(licence);
        Fit fit = fit(program);
        assertThat(fit.estimate("k").value()).isCloseTo(0.4, within(0.01));
        assertThat(Boxes.codes(fit)).contains("one-job");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "parameter a, k, young/observe y| model:1: the program is never given young; write {young} in its command or in a template, perhaps in place of {yuong}",
                "parameter a, k/observe y = a*k| no formula",
                "parameter a, k/y' = -k*y/observe y| cannot have a state equation",
                "parameter a, k/observe y: sd z/observe z| another curve",
                "constant yuong = 9/parameter a, k in [0, yuong]/observe y| {yuong} cannot be filled in",
                "parameter a, k/observe w| no column for w"
            })
    void mistakesCostNoRun(String model, String message) throws IOException {
        ExternalProgram program = script("", "{a}", "{k}", "{yuong}");
        assertThatThrownBy(() -> problem(model.replace('/', '\n'), program))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
        assertThat(runs()).isEmpty();
    }

    @Test
    void itsModelIsRefusedWithoutItsProgram() {
        Model model = Formulas.compileForProgram("model", "parameter k = 1\nobserve y")
                .withValues(Map.of("k", 2.0));
        Dataset data = Dataset.of(Map.of("t", X, "y", decay(3, 0.4, 1)));
        assertThatThrownBy(() -> Problem.of(model, data)).hasMessageContaining("BlackBox.ofProgram");
        assertThatThrownBy(() -> Simulation.of(model, data, Stepping.defaults()))
                .hasMessageContaining("BlackBox.ofProgram");
    }
}
