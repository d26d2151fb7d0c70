package org.costate.cli.exchange;

import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.cli.common.Choices;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.Terminal;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.exchange.Exports;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate export}. */
@Command(name = "export", description = "Print a model, with its fitted values, in another tool's format.")
public final class ExportCommand implements Callable<Integer> {
    private static final String MATRICES = "matrices";
    private static final Map<String, Function<Model, String>> FORMATS =
            new TreeMap<>(Map.of("c", Exports::c, "python", Exports::python, "sbml", Exports::sbml));

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file, or what `fit --json` wrote.")
    private Path file = Path.of("");

    @Option(names = "--format", paramLabel = "NAME", required = true, description = "matrices, python, c or sbml.")
    private String format = "";

    @Mixin
    private MatrixOutput matrices;

    @Mixin
    private ModelOptions modelOptions;

    @Override
    public Integer call() {
        String chosen = Choices.parse(
                "--format",
                format,
                Stream.concat(Stream.of(MATRICES), FORMATS.keySet().stream()).toList());
        Model model = modelOptions.loadModelOrFit(file);
        for (String name : modelOptions.experimentValues().keySet()) {
            String shared = name.substring(0, name.indexOf('@'));
            if (!modelOptions.givenValues().containsKey(shared)) {
                throw new InputException(name
                        + " holds in one experiment, and an exported model has one value for all; give it with --set "
                        + shared + "=VALUE");
            }
        }
        if (chosen.equals(MATRICES)) {
            matrices.print(model, Terminal.of(spec));
        } else {
            matrices.requireUnused();
            Terminal.of(spec)
                    .out()
                    .print(Objects.requireNonNull(FORMATS.get(chosen)).apply(model));
        }
        return ExitStatus.DONE;
    }
}
