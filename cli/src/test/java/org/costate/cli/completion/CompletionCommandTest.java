package org.costate.cli.completion;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.costate.cli.Main;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class CompletionCommandTest {
    private static final String TAB = """
            source "$0"
            COMP_WORDS=(costate "$@") COMP_CWORD=$# COMP_LINE="costate $*"
            _complete_costate
            printf '%s\\n' "${COMPREPLY[@]}"
            """;

    @TempDir
    Path folder;

    @Test
    @EnabledOnOs(OS.LINUX)
    void bashCompletesCommandsAndOptions() throws IOException {
        StringWriter script = new StringWriter();
        assertThat(Main.run(new PrintWriter(script), new PrintWriter(new StringWriter()), "completion"))
                .isZero();
        Files.writeString(folder.resolve("script"), script.toString());

        assertThat(offers("gra")).containsExactly("gradient");
        assertThat(offers("fit --los")).containsExactlyInAnyOrder("--loss", "--loss-scale");
    }

    @Test
    void namesTheShellsItServes() {
        StringWriter err = new StringWriter();
        assertThat(Main.run(new PrintWriter(new StringWriter()), new PrintWriter(err), "completion", "csh"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("bash, zsh");
    }

    private List<String> offers(String typed) throws IOException {
        ProcessBuilder bash = new ProcessBuilder("bash", "-c", TAB, "./script").directory(folder.toFile());
        bash.command().addAll(List.of(typed.split(" ")));
        return new String(bash.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .toList();
    }
}
