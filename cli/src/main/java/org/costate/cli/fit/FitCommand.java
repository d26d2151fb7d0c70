package org.costate.cli.fit;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.costate.cli.common.CountsOption;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.cli.common.Terminal;
import org.costate.cli.report.ReportOption;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code costate fit}. */
@Command(name = "fit", description = "Estimate a model's parameters from data, with their uncertainty.")
public final class FitCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Listed(Under.EXCHANGE)
    @Option(
            names = "--parameter-table",
            paramLabel = "FILE.tsv",
            description = "PEtab: write the parameter table with the fitted values as the nominal ones.")
    private @Nullable Path parameterTable;

    @Mixin
    private ProblemOptions problemOptions;

    @Mixin
    private FitOptions fitOptions;

    @Mixin
    private ReportOption report;

    @Mixin
    private CountsOption countsOption;

    @Override
    public Integer call() {
        Solver solver = fitOptions.solver();
        Consumer<Fit> after =
                parameterTable == null ? fit -> {} : problemOptions.parameterTable("--parameter-table", parameterTable);
        Terminal terminal = Terminal.of(command);
        return fitOptions.fit(
                solver,
                problemOptions,
                report,
                terminal,
                after.andThen(fit -> countsOption.tell(terminal, fit::counts)));
    }
}
