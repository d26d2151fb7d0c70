package org.costate.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Does what the README, the docs and the examples tell their reader to do. */
class ManualTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    static Stream<String> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(ROOT.resolve("docs"));
                Stream<Path> examples = Files.walk(ROOT.resolve("examples"))) {
            return Stream.of(Stream.of(ROOT.resolve("README.md")), docs, examples)
                    .flatMap(paths -> paths)
                    .map(path -> ROOT.relativize(path).toString())
                    .filter(name -> name.endsWith(".md"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    @DisabledOnOs(OS.WINDOWS)
    void commandsPrintWhatIsShown(String page) throws Exception {
        copyExamples();
        Path launcher = Files.writeString(
                folder.resolve("costate"),
                "#!/bin/sh\nexec \"$JAVA\" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 org.costate.cli.Main \"$@\"\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        for (Transcript transcript : Transcript.in(Files.readString(ROOT.resolve(page)))) {
            String printed = run(transcript.output().startsWith("error:") ? 2 : 0, "sh", "-c", transcript.command());
            assertThat(transcript.agreesWith(printed))
                    .as(
                            "%s shows%n$ %s%n%s%nbut it prints%n%s",
                            page, transcript.command(), transcript.output(), printed)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void modelsCompileAndLinksLeadSomewhere(String page) throws IOException {
        Path file = ROOT.resolve(page);
        String text = Files.readString(file);
        assertThat(Transcript.blocks(text, "model"))
                .allSatisfy(model ->
                        assertThat(Formulas.compile(page, model).warnings()).isEmpty());
        assertThat(Pattern.compile("]\\(([\\w./-]+\\.\\w+|[\\w./-]+/)(#[\\w-]+)?\\)")
                        .matcher(text)
                        .results()
                        .map(link -> file.resolveSibling(link.group(1))))
                .allSatisfy(target -> assertThat(target).exists());
    }

    @Test
    void theJavaExampleFindsTheHouseOfTheSimulation() throws Exception {
        String[] numbers = runJavaOf("README.md").split(" \\+- ");
        assertThat(Double.parseDouble(numbers[0]))
                .isCloseTo(1 / 0.02 + 1 / 0.014, within(2 * Double.parseDouble(numbers[1])));
    }

    @Test
    void theBuildingTutorialGivesTheNumbersOfItsCommandsInJava() throws Exception {
        assertThat(Stream.of(runJavaOf("docs/building-tutorial.md").split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .containsExactly(new double[] {0.296, 21.047, 22.131}, within(2e-3));
        assertThat(folder.resolve("forecast.html")).content().contains("The bungalow, two days ahead", "95% band");
    }

    /** Returns what the first block of Java on a page prints. */
    private String runJavaOf(String page) throws Exception {
        copyExamples();
        String example =
                Transcript.blocks(Files.readString(ROOT.resolve(page)), "java").get(0);
        Files.writeString(folder.resolve("Example.java"), """
                import java.nio.file.*;
                import org.costate.core.*;
                import org.costate.data.*;
                import org.costate.results.*;
                import org.costate.solvers.*;
                import org.costate.symbolic.*;
                import org.costate.thermal.*;
                class Example { public static void main(String[] arguments) {
                %s}}""".formatted(example));
        return run(0, JAVA, "-XX:TieredStopAtLevel=1", "Example.java").strip();
    }

    @Test
    void aTranscriptNoticesOtherNumbersAndLines() {
        Transcript shown = Transcript.in("```console\n$ costate\nk 1.5 ...\n...\nend\n```\n")
                .get(0);
        assertThat(shown.agreesWith("k  1.50001 and more\nskipped\nend\n")).isTrue();
        assertThat(Stream.of("k 1.6 x\nend", "k 1.5 x\n", "k 1.5 x\nend\nmore")).noneMatch(shown::agreesWith);
    }

    private void copyExamples() throws IOException {
        try (Stream<Path> paths = Files.walk(ROOT.resolve("examples"))) {
            for (Path path : paths.toList()) {
                Files.copy(path, folder.resolve(ROOT.relativize(path)));
            }
        }
    }

    private String run(int status, String... command) throws Exception {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment()
                .putAll(Map.of(
                        "JAVA",
                        JAVA,
                        "CLASSPATH",
                        CLASS_PATH,
                        "PATH",
                        folder + File.pathSeparator + System.getenv("PATH")));
        Process process = builder.start();
        process.getOutputStream().close();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as("%s%n%s", List.of(command), printed).isEqualTo(status);
        return printed;
    }
}
