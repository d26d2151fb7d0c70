package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.costate.results.internal.json.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Holds the command to what each release promised. A release's folder has lists of command lines, their input, and what
 * that release printed and saved for them, as {@code .ci/record-release} wrote it. Never change what was recorded.
 */
class ReleaseTest {
    private static final Path RELEASES = Path.of("src/test/resources/released");

    /** A copy of the releases' folders, since commands write beside what they read. */
    @TempDir
    Path copy;

    /** A line of a release's list. A word that begins with {@code ./} is a file in the release's folder. */
    record Line(String release, String text) {
        List<String> words() {
            return List.of(text.replaceFirst(" > .*", "").split(" "));
        }

        String after(String word) {
            return text.split(" " + word + " ")[1].split(" ")[0];
        }
    }

    @BeforeEach
    void copyReleases() throws IOException {
        try (Stream<Path> files = Files.walk(RELEASES)) {
            for (Path file : files.skip(1).toList()) {
                Files.copy(file, copy.resolve(RELEASES.relativize(file).toString()));
            }
        }
    }

    @ParameterizedTest
    @MethodSource
    void keepsItsCommandsAndOptions(Line line) {
        String[] nameAndOptions = line.text().split(": ");
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        CommandLine command = Main.commandLine(new Terminal(nowhere, nowhere, List.of()));
        for (String name : Arrays.stream(nameAndOptions[0].split(" ")).skip(1).toList()) {
            assertThat(command.getSubcommands()).containsKey(name);
            command = command.getSubcommands().get(name);
        }
        assertThat(command.getCommandSpec().options().stream().flatMap(ReleaseTest::spellings))
                .contains(nameAndOptions[1].split(" "));
    }

    static List<Line> keepsItsCommandsAndOptions() throws IOException {
        return lines("options.txt");
    }

    /** Returns an option's names, with an equals sign if it takes a value. */
    private static Stream<String> spellings(OptionSpec option) {
        return Arrays.stream(option.names()).map(name -> option.arity().min() > 0 ? name + "=" : name);
    }

    @ParameterizedTest
    @MethodSource
    void takesTheSameWordsAndFiles(Line line) {
        assertThat(run(line).out()).isNotEmpty();
    }

    static List<Line> takesTheSameWordsAndFiles() throws IOException {
        return Stream.concat(lines("choices.txt").stream(), lines("texts.txt").stream())
                .toList();
    }

    @ParameterizedTest
    @MethodSource
    void keepsTheMembersOfItsJsonAndTheColumnsOfItsTables(Line line) throws IOException {
        List<String> tables = Stream.of("--output", "--paving")
                .filter(line.words()::contains)
                .map(line::after)
                .toList();
        for (String table : tables) {
            Files.delete(copied(line, table));
            Files.deleteIfExists(copied(line, table + ".journal"));
        }
        Object printed = Json.parse("output", run(line).out());
        assertThat(JsonDifferences.inMembers(recordedOutput(line), printed)).isEmpty();
        for (String table : tables) {
            assertThat(header(copied(line, table))).containsAll(header(recorded(line, table)));
        }
    }

    static List<Line> keepsTheMembersOfItsJsonAndTheColumnsOfItsTables() throws IOException {
        return lines("members.txt");
    }

    @ParameterizedTest
    @MethodSource
    void getsTheSameNumbersFromStoredFiles(Line line) {
        Object printed = Json.parse("output", run(line).out());
        assertThat(JsonDifferences.inNumbers(recordedOutput(line), printed)).isEmpty();
    }

    static List<Line> getsTheSameNumbersFromStoredFiles() throws IOException {
        return lines("results.txt");
    }

    @ParameterizedTest
    @MethodSource
    void readsTheSameEquationsFromANetwork(Line line) throws IOException {
        Path model = Files.writeString(copy.resolve("current.model"), run(line).out());
        Answer current = Answer.to("derive", model, "--json");
        Answer old = Answer.to("derive", recorded(line, line.after(">")), "--json");
        for (String member : List.of("f", "dfda", "definitions", "adjoint/S")) {
            assertThat(current.at(member)).isNotNull().isEqualTo(old.at(member));
        }
    }

    static List<Line> readsTheSameEquationsFromANetwork() throws IOException {
        return lines("texts.txt").stream()
                .filter(line -> line.text().endsWith(".model"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource
    void goesOnFromAStoredBatchWithoutFittingAgain(Line line) {
        Answer answer = run(line);
        assertThat(answer.number("reused")).isPositive().isEqualTo(answer.number("total"));
        String table = line.after("--output");
        assertThat(copied(line, table)).hasSameTextualContentAs(recorded(line, table));
    }

    static List<Line> goesOnFromAStoredBatchWithoutFittingAgain() throws IOException {
        return lines("members.txt").stream()
                .filter(line -> line.words().contains("--output"))
                .toList();
    }

    private static List<Line> lines(String list) throws IOException {
        List<Line> lines = new ArrayList<>();
        try (Stream<Path> releases = Files.list(RELEASES)) {
            for (Path release : releases.sorted().toList()) {
                Files.readAllLines(release.resolve(list)).stream()
                        .filter(text -> !text.startsWith("#"))
                        .forEach(
                                text -> lines.add(new Line(release.getFileName().toString(), text)));
            }
        }
        return lines;
    }

    private Answer run(Line line) {
        Answer answer = Answer.to(line.words().stream()
                .map(word -> word.startsWith("./") ? copied(line, word) : word)
                .toArray());
        assertThat(answer.status()).as("%s: %s", line.text(), answer.err()).isZero();
        return answer;
    }

    private Path copied(Line line, String file) {
        return copy.resolve(line.release()).resolve(file).normalize();
    }

    private static Path recorded(Line line, String file) {
        return RELEASES.resolve(line.release()).resolve(file);
    }

    private static Object recordedOutput(Line line) {
        return Json.read(recorded(line, line.after(">")));
    }

    private static List<String> header(Path table) throws IOException {
        return List.of(Files.readAllLines(table).get(0).split(","));
    }
}
