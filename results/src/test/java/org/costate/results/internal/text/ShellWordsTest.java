package org.costate.results.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ShellWordsTest {
    @Test
    void quotesOnlyWhatNeedsIt() {
        assertThat(ShellWords.command(List.of("fit", "a/b.model", "--set", "k=1e-3", "x(0)=2")))
                .isEqualTo("costate fit a/b.model --set k=1e-3 'x(0)=2'");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aShellReadsBackTheSameArguments() throws IOException {
        List<String> words = List.of(
                "",
                "my data.csv",
                "it's",
                "$HOME",
                "`echo`",
                "*",
                "~",
                "#",
                "{a,b}",
                "a\\b",
                "\"",
                "T (°C)",
                "!",
                "two\r\n1 'lines' \\n");
        Process shell = new ProcessBuilder("bash").start();
        try (OutputStream in = shell.getOutputStream()) {
            in.write(("costate() { printf '%s|' \"$@\"; }\n" + ShellWords.command(words))
                    .getBytes(StandardCharsets.UTF_8));
        }
        assertThat(new String(shell.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualTo(String.join("|", words) + "|");
    }
}
