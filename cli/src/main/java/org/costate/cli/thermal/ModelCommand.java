package org.costate.cli.thermal;

import java.util.concurrent.Callable;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.Terminal;
import org.costate.results.internal.json.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code costate thermal model}. */
@Command(
        name = "model",
        description = "Print a network as a model file. With data, its units, starts and bounds come from there.")
final class ModelCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private BuildingArguments arguments;

    @Option(names = "--json", description = "Print one JSON document, with the text as its member model.")
    private boolean json;

    @Override
    public Integer call() {
        String text = arguments.modelText();
        if (json) {
            Json.object().with("model", text).writeTo(Terminal.of(command).out());
        } else {
            Terminal.of(command).out().print(text);
        }
        return ExitStatus.DONE;
    }
}
