package org.costate.cli.completion;

import java.util.List;
import java.util.concurrent.Callable;
import org.costate.cli.common.Choices;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate completion}. */
@Command(
        name = "completion",
        description = "Print a script with which bash or zsh completes commands and options.",
        footer = "%nTry it with: source <(costate completion)")
public final class CompletionCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(arity = "0..1", paramLabel = "SHELL", description = "bash or zsh; one script serves both.")
    private String shell = "bash";

    @Override
    public Integer call() {
        Choices.parse("the shell", shell, List.of("bash", "zsh"));
        CommandSpec root = command.root();
        Terminal.of(command).out().print(AutoComplete.bash(root.name(), root.commandLine()));
        return ExitStatus.DONE;
    }
}
