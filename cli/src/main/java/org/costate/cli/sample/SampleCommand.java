package org.costate.cli.sample;

import java.util.concurrent.Callable;
import org.costate.cli.common.Terminal;
import org.costate.cli.fit.ProblemOptions;
import org.costate.cli.report.ReportOption;
import org.costate.core.Model;
import org.costate.solvers.Solver;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code costate sample}. */
@Command(name = "sample", description = "Draw the parameters from their posterior.")
public final class SampleCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private SampleOptions sampleOptions;

    @Mixin
    private ReportOption report;

    @Mixin
    private ProblemOptions problemOptions;

    @Override
    public Integer call() {
        return sampleOptions.sample(Terminal.of(command), report, problemOptions.inputs(), () -> {
            Model model = problemOptions.model();
            return new SampleOptions.Posed(model, problemOptions.problem(model), Solver.automatic());
        });
    }
}
