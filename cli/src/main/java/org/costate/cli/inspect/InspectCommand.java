package org.costate.cli.inspect;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.SbmlOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.data.DataOptions;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.exchange.internal.petab.PetabProblem.Nominal;
import org.costate.symbolic.Formulas;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Shows how data files are read, and with a model, which column feeds which name. */
@Command(name = "inspect", description = "Show how data files are read, and which column feeds which name.")
public final class InspectCommand implements Callable<Integer> {
    @Parameters(paramLabel = "[MODEL] DATA", description = "Data files, or - for standard input; a .model file first.")
    private List<String> files = new ArrayList<>();

    @Option(names = "--model", paramLabel = "FILE", description = "The model, if its name does not end in .model.")
    private @Nullable Path modelFile;

    @Option(names = "--json", description = "Write one JSON document.")
    private boolean json;

    @Mixin
    private DataOptions data = new DataOptions();

    @Mixin
    private SbmlOptions sbml = new SbmlOptions();

    @Spec
    private CommandSpec command;

    /** Creates the command, for picocli to fill in. */
    public InspectCommand() {}

    @Override
    public Integer call() {
        boolean leading = modelFile == null
                && !files.isEmpty()
                && files.get(0).toLowerCase(Locale.ROOT).matches("(?s).*\\.(model|ya?ml|xml|sbml)");
        Path named = leading ? data.paths(files).get(0) : modelFile;
        List<String> dataFiles = files.subList(leading ? 1 : 0, files.size());
        Optional<PetabProblem> problem = Optional.ofNullable(named)
                .filter(PetabProblem::isProblem)
                .map(file -> PetabProblem.read(file, Nominal.CLIPPED));
        ModelDefinition model = named == null
                ? null
                : CompiledModel.of(problem.map(PetabProblem::model)
                                .or(() -> sbml.compile(named, () -> data.load(dataFiles)))
                                .orElseGet(() -> Formulas.compile(named)))
                        .definition();
        Dataset dataset = data.load(dataFiles, problem);
        if (data.readings().isEmpty() && problem.isEmpty()) {
            throw new InputException("There is nothing to inspect. Name a data file: costate inspect [MODEL] DATA...");
        }
        Inspection inspection = new Inspection(model, dataset, data.readings());
        Terminal terminal = Terminal.of(command);
        if (json) {
            inspection.json().writeTo(terminal.out());
        } else {
            terminal.out().print(inspection.text());
        }
        terminal.out().flush();
        terminal.warn(inspection.warnings());
        inspection.errors().forEach(terminal::error);
        return inspection.errors().isEmpty() ? ExitStatus.DONE : ExitStatus.BAD_INPUT;
    }
}
