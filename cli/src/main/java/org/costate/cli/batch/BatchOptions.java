package org.costate.cli.batch;

import java.nio.file.Path;
import java.util.Optional;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.fit.CostOptions;
import org.costate.cli.fit.FitJson;
import org.costate.cli.fit.SolverOptions;
import org.costate.core.Problem;
import org.costate.core.Stepping;
import org.costate.solvers.Control;
import org.costate.solvers.Solver;
import picocli.CommandLine.Mixin;

/** The options of {@code fit} that hold for each fit of a batch. */
final class BatchOptions {
    @Mixin
    private ModelOptions values;

    @Mixin
    private SteppingOptions steppingOptions;

    @Mixin
    private CostOptions cost;

    @Mixin
    private SolverOptions solverOptions;

    Fitter fitter(Path modelFile) {
        Solver solver = solverOptions.solver();
        // A mistake in the loss is reported once, and not by every fit.
        cost.loss();
        Stepping stepping = steppingOptions.stepping();
        return new Fitter(
                values.load(modelFile),
                values,
                (model, data) -> cost.applyTo(Problem.of(model, data, stepping)),
                solver,
                FitJson::of);
    }

    Control control(RunOptions run) {
        return solverOptions.control(run);
    }

    Optional<Path> savedFit() {
        return values.savedFit();
    }
}
