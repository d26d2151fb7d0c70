package org.costate.cli.thermal;

import java.util.concurrent.Callable;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.fit.FitOptions;
import org.costate.cli.report.ReportOption;
import org.costate.results.internal.json.ThermalJson;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.thermal.ThermalProblem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code costate thermal fit}. */
@Command(name = "fit", description = "Fit a network to a building's logs. It needs no starting values.")
final class ThermalFitCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private BuildingArguments arguments;

    @Mixin
    private SteppingOptions steppingOptions;

    @Mixin
    private FitOptions fitOptions;

    @Mixin
    private ReportOption report;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(command);
        report.prepare(terminal, arguments.inputs());
        Solver solver = fitOptions.solver();
        ThermalProblem building = fitOptions
                .setUp(() -> arguments.problem(steppingOptions.stepping()))
                .orElse(null);
        if (building == null) {
            return FitOptions.printUnread(fitOptions.isJson(), terminal);
        }
        Fit fit = fitOptions.solve(building.searching(solver), building.problem(), terminal);
        if (fitOptions.isJson()) {
            ThermalJson.of(building, fit).writeTo(terminal.out());
        } else {
            terminal.out().print(ThermalText.of(building, fit, arguments.isStochastic()));
        }
        int status = FitOptions.conclude(fit, terminal);
        report.fit(building.model(), fit);
        return status;
    }
}
