package org.costate.cli.profile;

import java.util.concurrent.Callable;
import org.costate.cli.common.Terminal;
import org.costate.cli.fit.FitOptions;
import org.costate.cli.fit.ProblemOptions;
import org.costate.cli.report.ReportOption;
import org.costate.solvers.ProfileLikelihood;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code costate profile}. */
@Command(name = "profile", description = "Fit, and take the intervals from the profile likelihood.")
public final class ProfileCommand implements Callable<Integer> {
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
        return fitOptions.fit(new ProfileLikelihood(fitOptions.solver()), problemOptions, report, Terminal.of(command));
    }
}
