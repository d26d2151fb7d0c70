package org.costate.cli.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.costate.cli.common.CountsOption;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.Terminal;
import org.costate.core.Model;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.StepTotals;
import org.costate.exchange.internal.petab.PetabProblem;
import org.costate.results.internal.json.Json;

/** Prints PEtab's simulation table: the model's value for each measurement row. */
final class SimulationTable {
    private SimulationTable() {}

    /** Ends the runs when the time is up, or on Ctrl-C. */
    private static final class CutShort extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** Returns the exit status. A table with holes would be no simulation table, so a run that is stopped prints none. */
    static int print(
            PetabProblem problem,
            Model model,
            Stepping stepping,
            BooleanSupplier stop,
            boolean json,
            CountsOption counts,
            Terminal terminal) {
        List<Warning> warnings = new ArrayList<>(model.warnings());
        PetabProblem.Simulated run = new PetabProblem.Simulated(new double[0], StepTotals.of(List.of()));
        try {
            run = problem.simulate(model, stepping, EvaluationOptions.DEFAULTS.withWatcher(() -> {
                if (stop.getAsBoolean()) {
                    throw new CutShort();
                }
            }));
        } catch (CutShort stopped) {
            warnings.add(
                    new Warning(Simulator.STOPPED, "the run was stopped before it had a value for each measurement"));
        }
        terminal.warn(warnings);
        counts.tell(terminal, run::counts);
        double[] values = run.values();
        if (json) {
            Json.object()
                    .with("simulation", values)
                    .with("counts", Json.counts(run.counts()))
                    .with("warnings", Json.warnings(warnings))
                    .writeTo(terminal.out());
        } else if (values.length > 0) {
            terminal.out().print(problem.simulationTable(values));
        }
        return values.length > 0 ? ExitStatus.DONE : ExitStatus.UNFINISHED;
    }
}
