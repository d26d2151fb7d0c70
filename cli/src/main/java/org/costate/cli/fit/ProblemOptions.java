package org.costate.cli.fit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.data.DataOptions;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Problem;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments {@code MODEL DATA...}, and the options that make a problem of them. */
public final class ProblemOptions {
    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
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
        return modelOptions.load(modelFile, () -> dataOptions.load(dataFiles));
    }

    /** Reads the data, and returns its problem with the model. */
    public Problem problem(Model model) {
        if (dataFiles.isEmpty() && dataOptions.paths(dataFiles).isEmpty()) {
            throw new InputException("there is no data to fit; name the data files after " + modelFile);
        }
        // What was set or fixed for one experiment's parameter, such as k@A, is nothing that a model alone knows of.
        Problem changed = Problem.of(
                        model, modelOptions.checked(model, dataOptions.load(dataFiles)), steppingOptions.stepping())
                .withStarts(modelOptions.experimentStarts(model));
        for (String name : modelOptions.experimentFixes()) {
            changed = changed.withFixed(name);
        }
        return changed;
    }

    /** Returns every file that is read, so that no output replaces one. */
    public List<Path> inputs() {
        List<Path> inputs = new ArrayList<>(dataOptions.paths(dataFiles));
        inputs.add(modelFile);
        modelOptions.savedFit().ifPresent(inputs::add);
        return inputs;
    }
}
