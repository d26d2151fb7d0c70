package org.costate.cli.thermal;

import java.util.concurrent.Callable;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.report.ReportOption;
import org.costate.cli.sample.SampleOptions;
import org.costate.solvers.Solver;
import org.costate.thermal.ThermalProblem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code costate thermal sample}. */
@Command(name = "sample", description = "Draw a network's parameters and heat loss from their posterior.")
final class ThermalSampleCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private SampleOptions sampleOptions;

    @Mixin
    private ReportOption report;

    @Mixin
    private BuildingArguments arguments;

    @Mixin
    private SteppingOptions steppingOptions;

    @Override
    public Integer call() {
        return sampleOptions.sample(Terminal.of(command), report, arguments.inputs(), () -> {
            ThermalProblem building = arguments.problem(steppingOptions.stepping());
            return new SampleOptions.Posed(
                    building.model(), building.problem(), building.searching(Solver.automatic()));
        });
    }
}
