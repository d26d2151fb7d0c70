package org.costate.cli.exchange;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.OutputFile;
import org.costate.cli.common.SbmlOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.report.ShellWords;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.text.TextFiles;
import org.costate.exchange.internal.translation.Translation;
import org.costate.symbolic.Formulas;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate import}. */
@Command(name = "import", description = "Write an SBML model as a model text to read and edit.")
public final class ImportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "FILE", description = "The SBML file.")
    private Path file = Path.of("");

    @Option(
            names = "--output",
            paramLabel = "FOLDER",
            required = true,
            description = "Where to write. No file in it is replaced.")
    private Path folder = Path.of("");

    @Mixin
    private SbmlOptions sbml;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        Translation translation = sbml.translate(file, Dataset::empty)
                .orElseThrow(
                        () -> new InputException(file + ": this is not SBML; name a file that ends in .xml or .sbml"))
                .translation();
        Model model = Formulas.compile(file.toString(), translation.text());
        terminal.warn(model.warnings());
        String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ".model");
        write(Map.of(name, translation.editableText()));
        String written = folder.resolve(name).toString();
        terminal.out()
                .println(ShellWords.command(
                        model.parameters().isEmpty() || model.observed().isEmpty()
                                ? List.of("simulate", written, "--until", "10")
                                : List.of("fit", written, "DATA.csv")));
        return ExitStatus.DONE;
    }

    /** Writes texts by their files' names, or none of them if one would replace what a person may have edited. */
    private void write(Map<String, String> texts) {
        texts.forEach((name, text) -> {
            Path target = folder.resolve(name);
            if (Files.exists(target) && !TextFiles.read(target).equals(text)) {
                throw new InputException("--output " + folder + ": " + name
                        + " is there already, and differs; remove it, or choose another folder");
            }
        });
        try {
            Files.createDirectories(folder);
        } catch (IOException failure) {
            throw new InputException(
                    "--output " + folder + ": this folder cannot be made; choose another place", failure);
        }
        texts.forEach((name, text) ->
                OutputFile.of("--output", folder.resolve(name), List.of(file)).write(out -> out.write(text)));
    }
}
