package org.costate.cli.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.fit.CostOptions;
import org.costate.cli.fit.SolverOptions;
import org.costate.cli.thermal.NetworkOptions;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Stepping;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.solvers.Control;
import org.costate.solvers.Solver;
import org.costate.thermal.Network;
import picocli.CommandLine.Mixin;

/** The options of {@code fit} and {@code thermal fit} that hold for each fit of a batch. */
final class BatchOptions {
    @Mixin
    private ModelOptions values;

    @Mixin
    private SteppingOptions steppingOptions;

    @Mixin
    private CostOptions cost;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private NetworkOptions networkOptions;

    OwnValues ownValues() {
        return new OwnValues(values);
    }

    Fitter fitter(Path modelFile, OwnValues own, Supplier<Dataset> firstData) {
        Solver solver = solverOptions.solver();
        // A mistake in the loss is reported once, and not by every fit.
        cost.loss();
        Stepping stepping = steppingOptions.stepping();
        Optional<Network> network = NetworkOptions.find(modelFile.toString());
        if (network.isPresent()) {
            return new NetworkFitter(network.get(), networkOptions.options(stepping), values, own, cost, solver);
        }
        Model model = values.loadToCompare(modelFile, firstData);
        if (networkOptions.isUsed()) {
            throw new InputException(modelFile + " is a model, and the options of `thermal fit` belong to a network;"
                    + " leave them out, or name a network such as r3c2");
        }
        return new ModelFitter(model, own, stepping, cost, solver);
    }

    Control control(RunOptions run) {
        return solverOptions.control(run);
    }

    Optional<PetabProblem> problem(Path modelFile) {
        return values.problem(modelFile);
    }

    List<Path> inputs(Path modelFile) {
        return values.inputs(modelFile);
    }

    Optional<Path> savedFit() {
        return values.savedFit();
    }
}
