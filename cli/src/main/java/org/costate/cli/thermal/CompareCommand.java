package org.costate.cli.thermal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.SteppingOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.data.DataOptions;
import org.costate.cli.fit.FitOptions;
import org.costate.cli.report.ReportOption;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.results.internal.json.ThermalJson;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.thermal.Comparison;
import org.costate.thermal.Network;
import org.costate.thermal.ThermalOptions;
import org.costate.thermal.ThermalProblem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code costate thermal compare}. */
@Command(
        name = "compare",
        description = "Fit the catalogue's networks to a building's logs, rank them, and recommend one.")
final class CompareCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "DATA", description = "Files with the columns indoor, outdoor, heating and perhaps solar.")
    private List<String> dataFiles = new ArrayList<>();

    @Option(
            names = "--network",
            paramLabel = "NETWORK",
            split = ",",
            description = "Compare these names or files in place of the whole catalogue. Repeatable.")
    private List<String> networks = new ArrayList<>();

    @Option(
            names = "--holdout",
            paramLabel = "FRACTION",
            description = "The last part of the data, which a second fit of each network must predict (default: 0.25).")
    private double holdout = Comparison.USUAL_HOLDOUT;

    @Option(names = "--json", description = "Print one JSON document in place of the text.")
    private boolean json;

    @Mixin
    private NetworkOptions networkOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private SteppingOptions steppingOptions;

    @Mixin
    private RunOptions runOptions;

    @Mixin
    private ReportOption report;

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(command);
        List<Path> inputs = new ArrayList<>(dataOptions.paths(dataFiles));
        networks.forEach(network -> NetworkOptions.file(network).ifPresent(inputs::add));
        report.prepare(terminal, inputs);
        List<Network> chosen = networks.isEmpty()
                ? Network.catalogueNames().stream().map(Network::catalogue).toList()
                : networks.stream().map(NetworkOptions::network).toList();
        ThermalOptions options = networkOptions.options(steppingOptions.stepping());
        if (dataFiles.isEmpty() && dataOptions.paths(dataFiles).isEmpty()) {
            throw new InputException("there is no data to fit; name the data files after `compare`");
        }
        List<ThermalProblem> problems = runOptions
                .forSetUp()
                .spend(() -> Comparison.bind(chosen, dataOptions.load(dataFiles), options))
                .orElse(null);
        if (problems == null) {
            return FitOptions.printUnread(json, terminal);
        }
        terminal.progress("fitting " + chosen.size() + " networks");
        Comparison comparison = Comparison.of(problems, holdout, control());
        terminal.clearProgress();
        if (json) {
            ThermalJson.of(comparison).writeTo(terminal.out());
        } else {
            terminal.out().print(RankingText.of(comparison, holdout, networkOptions.isStochastic()));
        }
        int status = conclude(comparison, terminal);
        report.ranking(comparison);
        return status;
    }

    private Control control() {
        Control control = Control.defaults()
                .withSeed(runOptions.seed())
                .withThreads(runOptions.threads())
                .withCancellation(runOptions.interrupted());
        return runOptions.timeLimit().map(control::withTimeLimit).orElse(control);
    }

    /** A network too large for the data often fails to converge. That is a finding, and no failure of the command. */
    private static int conclude(Comparison comparison, Terminal terminal) {
        terminal.out().flush();
        List<Fit> fits =
                comparison.ranking().stream().map(Comparison.Candidate::fit).toList();
        terminal.warn(comparison
                .recommended()
                .map(Comparison.Candidate::fit)
                .orElse(fits.get(0))
                .warnings());
        if (fits.stream().anyMatch(fit -> fit.status().isInterrupted())) {
            terminal.warn(new Warning("stopped", "the comparison was stopped before every network was fitted"));
            return ExitStatus.UNFINISHED;
        }
        return fits.stream().anyMatch(Fit::converged) ? ExitStatus.DONE : ExitStatus.UNFINISHED;
    }
}
