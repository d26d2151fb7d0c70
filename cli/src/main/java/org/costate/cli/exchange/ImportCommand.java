package org.costate.cli.exchange;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.SbmlOptions;
import org.costate.cli.common.Terminal;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.text.TextFiles;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.petab.PetabProblem.Nominal;
import org.costate.exchange.internal.translation.SbmlText;
import org.costate.exchange.internal.translation.Translation;
import org.costate.results.internal.text.OutputFile;
import org.costate.results.internal.text.ShellWords;
import org.costate.symbolic.Formulas;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate import}. */
@Command(name = "import", description = "Write an SBML model or a PEtab problem as a model text and data to edit.")
public final class ImportCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "FILE", description = "The SBML file, or the YAML file of a PEtab problem.")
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
        Optional<SbmlText> text = sbml.translate(file, Dataset::empty);
        if (text.isEmpty() && !PetabProblem.isProblem(file)) {
            throw new InputException(
                    file + ": this is neither SBML nor PEtab; name a file that ends in .xml, .sbml or .yaml");
        }
        String name = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", ".model");
        List<String> command = text.isPresent()
                ? importModel(text.get().translation(), name, terminal)
                : importProblem(name, terminal);
        terminal.out().println(ShellWords.command(command));
        return ExitStatus.DONE;
    }

    private List<String> importProblem(String name, Terminal terminal) {
        PetabProblem problem = PetabProblem.read(file, Nominal.CLIPPED);
        terminal.warn(problem.model().warnings());
        Map<String, String> texts = new LinkedHashMap<>(Map.of(name, problem.editableText()));
        texts.putAll(problem.dataFiles());
        write(texts);
        List<String> command = new ArrayList<>(List.of("fit"));
        texts.keySet().forEach(written -> command.add(folder.resolve(written).toString()));
        command.addAll(List.of("--group", problem.groupColumn()));
        return command;
    }

    private List<String> importModel(Translation translation, String name, Terminal terminal) {
        Model model = Formulas.compile(file.toString(), translation.text());
        terminal.warn(model.warnings());
        write(Map.of(name, translation.editableText()));
        String written = folder.resolve(name).toString();
        return model.parameters().isEmpty() || model.observed().isEmpty()
                ? List.of("simulate", written, "--until", "10")
                : List.of("fit", written, "DATA.csv");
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
