package org.costate.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.cli.Answer;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Does what the README, the docs and the examples tell their reader to do. */
class ManualTest {
    private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    /** The languages of blocks. Python is run by .ci/exports and .ci/arviz; text is data or mathematics, and no example. */
    private static final List<String> LANGUAGES =
            List.of("console", "java", "model", "network", "python", "sh", "xml", "text");

    /** The spark module runs its own page. */
    private static final String SPARK = "SparkFitter";

    /** The only commands that may stand outside a console block: .ci/calculix runs one, and the other takes a minute. */
    private static final Pattern SLOW = Pattern.compile("costate (calibrate .*solve\\.sh|bench .*)");

    @TempDir
    static Path folder;

    private static Follower follower;

    @BeforeAll
    static void start() throws IOException {
        follower = new Follower(folder);
    }

    @AfterAll
    static void stop() throws IOException {
        follower.close();
    }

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
    void examplesPrintWhatIsShown(String page) throws Exception {
        leaveOnlyTheExamples();
        for (Transcript shown : Transcript.in(read(page))) {
            if (shown.command().contains(SPARK)) {
                continue;
            }
            Answer answer = follower.follow(shown.language(), shown.command());
            String printed = answer.err() + answer.out();
            String story =
                    "%s shows%n%s%n%s%nbut it prints%n%s".formatted(page, shown.command(), shown.output(), printed);
            assertThat(answer.status()).as("%s", story).isEqualTo(shown.output().startsWith("error:") ? 2 : 0);
            assertThat(shown.agreesWith(printed)).as("%s", story).isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void modelsAndNetworksCompile(String page) throws IOException {
        // The model of a program observes curves that no formula gives.
        boolean forProgram = page.endsWith("calibrate.md");
        for (String text : Transcript.blocks(read(page), "model")) {
            Model model = forProgram ? Formulas.compileForProgram(page, text) : Formulas.compile(page, text);
            assertThat(model.warnings()).isEmpty();
        }
        for (String text : Transcript.blocks(read(page), "network")) {
            Answer model = Answer.to("thermal", "model", Files.writeString(folder.resolve("shown.network"), text));
            assertThat(model.status()).as(model.err()).isZero();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void noExampleEscapesItsCheck(String page) throws IOException {
        assertThat(Transcript.blocks(read(page)).map(block -> block.group(1))).isSubsetOf(LANGUAGES);
        String scripts = String.join("", Transcript.blocks(read(page), "sh"));
        assertThat(found("(?m)^costate .*", scripts)).allMatch(SLOW.asMatchPredicate());
        assertThat(found("(?m)^(bench|\\.ci)/\\S+", scripts))
                .allSatisfy(script -> assertThat(ROOT.resolve(script)).isExecutable());
        assertThat(found("org\\.costate\\.bench\\S+", scripts))
                .allSatisfy(name -> assertThat(ROOT.resolve("bench/src/main/java/" + name.replace('.', '/') + ".java"))
                        .exists());
        assertThat(Transcript.blocks(read(page), "xml"))
                .flatMap(dependency -> found("<(groupId|artifactId|version)>.*", dependency))
                .allSatisfy(element -> assertThat(read("library/pom.xml")).contains(element));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(String page) throws IOException {
        Path file = ROOT.resolve(page);
        for (String link : found("(?<=]\\()[\\w./#-]+(?=\\))", read(page).replaceAll("(?s)```.*?```|`.*?`", ""))) {
            String[] parts = link.split("#");
            Path target = parts[0].isEmpty() ? file : file.resolveSibling(parts[0]);
            assertThat(target).exists();
            if (parts.length > 1) {
                assertThat(found("(?m)(?<=^#{1,3} ).*", Files.readString(target)))
                        .as(link)
                        .map(heading -> heading.toLowerCase(Locale.ROOT)
                                .replaceAll("[^\\w -]", "")
                                .replace(' ', '-'))
                        .contains(parts[1]);
            }
        }
    }

    @Test
    void theIndexHasEveryPage() throws IOException {
        String index = read("README.md").split("## Manual")[1];
        assertThat(pages().filter(page -> page.startsWith("docs")))
                .allSatisfy(page -> assertThat(index).contains("(" + page.replace('\\', '/') + ")"));
    }

    @Test
    void aTranscriptNoticesOtherNumbersAndLines() {
        Transcript shown = Transcript.in("```console\n$ costate\nk 1.5 ...\n...\nend\n```\n")
                .get(0);
        assertThat(shown.agreesWith("k  1.50001 and more\nskipped\nend\n")).isTrue();
        assertThat(Stream.of("k 1.6 x\nend", "k 1.5 x\n", "k 1.5 x\nend\nmore")).noneMatch(shown::agreesWith);
    }

    private static String read(String page) throws IOException {
        return Files.readString(ROOT.resolve(page));
    }

    private static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .toList();
    }

    /** No page may lean on the files of another. */
    private static void leaveOnlyTheExamples() throws Exception {
        try (Stream<Path> left = Files.walk(folder)) {
            for (Path path : left.skip(1).sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
        try (Stream<Path> paths = Files.walk(ROOT.resolve("examples"))) {
            for (Path path : paths.toList()) {
                Files.copy(path, folder.resolve(ROOT.relativize(path)));
            }
        }
    }
}
