package org.costate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.costate.core.internal.text.Setting;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class OptionWordingTest {
    private final OptionWording wording = new OptionWording();

    @Test
    void everySettingIsAnOptionOfSomeCommand() {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        List<String> options = options(Main.commandLine(new Terminal(nowhere, nowhere, List.of())))
                .toList();
        for (Setting setting : Setting.values()) {
            assertThat(Pattern.compile("--[a-z-]+")
                            .matcher(wording.of(setting, List.of()))
                            .results()
                            .map(MatchResult::group))
                    .isNotEmpty()
                    .isSubsetOf(options);
        }
    }

    @Test
    void valuesAreWrittenAsTheCommandTakesThem() {
        assertThat(wording.of(Setting.COLUMN, List.of("t", "HEADER"))).isEqualTo("--column t=HEADER");
        assertThat(wording.of(Setting.MISSING, List.of("-999"))).isEqualTo("--missing=-999");
        assertThat(wording.of(Setting.SET, List.of("x(0)", "1"))).isEqualTo("--set 'x(0)=1'");
    }

    private static Stream<String> options(CommandLine command) {
        return Stream.concat(
                command.getCommandSpec().optionsMap().keySet().stream(),
                command.getSubcommands().values().stream().flatMap(OptionWordingTest::options));
    }
}
