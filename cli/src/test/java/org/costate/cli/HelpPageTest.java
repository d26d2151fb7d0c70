package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class HelpPageTest {
    private static final List<String> COMMON = List.of("--json", "--report", "--set", "--fix", "--column", "--output");
    private static final List<String> RARE = List.of("--encoding", "--memory", "--spread", "--threads", "--order");

    /** A new option is common unless it is marked, so this keeps the first list from growing unnoticed. */
    private static final int MOST_COMMON = 22;

    static Stream<CommandSpec> commands() {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        return withSubcommands(Main.commandLine(new Terminal(nowhere, nowhere, List.of())));
    }

    private static Stream<CommandSpec> withSubcommands(CommandLine command) {
        return Stream.concat(
                Stream.of(command.getCommandSpec()),
                command.getSubcommands().values().stream().flatMap(HelpPageTest::withSubcommands));
    }

    @ParameterizedTest
    @MethodSource("commands")
    void listsEachOptionOnceAndTheCommonOnesFirst(CommandSpec command) {
        String help = Answer.to(Stream.of((command.qualifiedName() + " --help").split(" "))
                        .skip(1)
                        .toArray())
                .out();
        List<String> all = command.options().stream()
                .filter(option -> !option.hidden())
                .map(OptionSpec::longestName)
                .toList();
        assertThat(optionsIn(help)).containsExactlyInAnyOrderElementsOf(all);

        String[] sections = help.split("\\R\\R");
        assertThat(sections[0]).startsWith("Usage: " + command.qualifiedName()).doesNotContain("[--");
        assertThat(sections[1]).startsWith("Common options:");
        assertThat(optionsIn(sections[1]))
                .containsAll(COMMON.stream().filter(all::contains).toList())
                .doesNotContainAnyElementsOf(RARE)
                .hasSizeLessThanOrEqualTo(MOST_COMMON);
    }

    private static List<String> optionsIn(String help) {
        return Pattern.compile("(?m)^  (?:-\\w,|   ) (--[a-z-]+)")
                .matcher(help)
                .results()
                .map(option -> option.group(1))
                .toList();
    }
}
