package org.costate.cli.guaranteed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.cli.common.ModelOptions;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.exchange.internal.petab.PetabProblem;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The model file of a guaranteed method, and the options that change it. */
public final class RangedModel {
    @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
    private Path file = Path.of("");

    @Mixin
    private ModelOptions options;

    public Model load(Supplier<Dataset> data) {
        if (!options.experimentFixes().isEmpty()) {
            throw new InputException("--fix " + options.experimentFixes().get(0)
                    + ": guaranteed methods hold a parameter in all experiments or in none; leave out the part from @");
        }
        return options.load(file, data);
    }

    public Optional<PetabProblem> problem() {
        return options.problem(file);
    }

    /** Returns the files that are read, with some data files. No output may replace one. */
    public List<Path> inputs(List<Path> data) {
        List<Path> inputs = new ArrayList<>(data);
        inputs.addAll(options.inputs(file));
        return inputs;
    }
}
