package org.costate.cli.fit;

import java.util.concurrent.Callable;
import org.costate.cli.common.Terminal;
import org.costate.cli.report.ReportOption;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code costate fit}. */
@Command(name = "fit", description = "Estimate a model's parameters from data, with their uncertainty.")
public final class FitCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Mixin
    private ProblemOptions problemOptions;

    @Mixin
    private FitOptions fitOptions;

    @Mixin
    private ReportOption report;

    @Override
    public Integer call() {
        return fitOptions.fit(fitOptions.solver(), problemOptions, report, Terminal.of(command));
    }
}
