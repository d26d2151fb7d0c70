package org.costate.cli.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.data.DataOptions;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.results.internal.text.OutputFile;
import org.costate.solvers.Fit;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments {@code MODEL DATA...}, and the options that make a problem of them. */
public final class ProblemOptions {
    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file, or a PEtab problem.")
    private Path modelFile = Path.of("");

    @Parameters(index = "1..*", paramLabel = "DATA", description = "The data files of one experiment.")
    private List<String> dataFiles = new ArrayList<>();

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private SteppingOptions steppingOptions;

    public Model model() {
        return modelOptions.loadToCompare(modelFile, () -> dataOptions.load(dataFiles));
    }

    private Optional<PetabProblem> petab() {
        return modelOptions.problem(modelFile);
    }

    /** Reads the data, and returns its problem with the model. */
    public Problem problem(Model model) {
        if (petab().isEmpty()
                && dataFiles.isEmpty()
                && dataOptions.paths(dataFiles).isEmpty()) {
            throw new InputException("there is no data to fit; name the data files after " + modelFile);
        }
        Dataset data = modelOptions.checked(model, dataOptions.load(dataFiles, petab()));
        return modelOptions.applyToExperiments(model, Problem.of(model, data, steppingOptions.stepping()));
    }

    /** Checks that a PEtab problem's parameter table can be written to a file, and returns what writes a fit into it. */
    Consumer<Fit> parameterTable(String option, Path file) {
        if (!PetabProblem.isProblem(modelFile)) {
            throw new InputException(
                    option + " is for a PEtab problem, and " + modelFile + " is none; save the fit with --json");
        }
        OutputFile output = OutputFile.of(option, file, inputs());
        return fit -> {
            Map<String, Double> values = new HashMap<>(modelOptions.values());
            values.putAll(fit.values());
            output.write(out -> out.write(petab().orElseThrow().parameterTable(values)));
        };
    }

    /** Returns every file that is read, so that no output replaces one. */
    public List<Path> inputs() {
        List<Path> inputs = new ArrayList<>(dataOptions.paths(dataFiles));
        inputs.addAll(modelOptions.inputs(modelFile));
        return inputs;
    }
}
