package org.costate.cli.sample;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.Listed;
import org.costate.cli.common.Listed.Under;
import org.costate.cli.common.RunOptions;
import org.costate.cli.common.Terminal;
import org.costate.cli.fit.FitOptions;
import org.costate.cli.fit.ProgressLine;
import org.costate.cli.report.ReportOption;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Warning;
import org.costate.results.internal.draws.ChainFolder;
import org.costate.results.internal.json.PosteriorJson;
import org.costate.results.internal.text.PosteriorWords;
import org.costate.solvers.Posterior;
import org.costate.solvers.Sampler;
import org.costate.solvers.Solver;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** All that a command needs to go from a problem to a printed posterior. */
public final class SampleOptions {
    @Option(names = "--json", description = "Print one JSON document in place of the text.")
    private boolean json;

    @Option(
            names = "--output",
            paramLabel = "FOLDER",
            description = "Save one CSV file for each chain, as CmdStan does.")
    private @Nullable Path output;

    @Option(names = "--chains", paramLabel = "N", description = "Chains to run (default: 4).")
    private @Nullable Integer chains;

    @Option(names = "--draws", paramLabel = "N", description = "Draws of each chain (default: 1000).")
    private @Nullable Integer draws;

    @Listed(Under.TUNING)
    @Option(
            names = "--warm-up",
            paramLabel = "N",
            description = "Iterations that tune each chain first (default: 500).")
    private @Nullable Integer warmUp;

    @Listed(Under.TUNING)
    @Option(
            names = "--acceptance",
            paramLabel = "A",
            description = "Mean acceptance to tune for; nearer to 1, steps are shorter (default: 0.8).")
    private @Nullable Double acceptance;

    @Option(names = "--starts", paramLabel = "N", description = "Starts from which modes are sought (default: 12).")
    private @Nullable Integer starts;

    @Mixin
    private RunOptions run;

    /**
     * What a command has read.
     *
     * @param solver what finds the first fit
     */
    public record Posed(Model model, Problem problem, Solver solver) {}

    /** Reads a problem, samples it, prints, saves and reports the posterior, and returns the exit status. */
    public int sample(Terminal terminal, ReportOption report, List<Path> inputs, Supplier<Posed> reading) {
        report.prepare(terminal, inputs);
        ChainFolder folder = output == null ? null : ChainFolder.of("--output", output, inputs);
        Posed posed = run.forSetUp().spend(reading).orElse(null);
        if (posed == null) {
            return FitOptions.printUnread(json, terminal);
        }
        Posterior posterior = draw(sampler(posed.solver()), posed.problem(), terminal);
        if (json) {
            PosteriorJson.of(posterior).writeTo(terminal.out());
        } else {
            terminal.out().print(PosteriorText.of(posterior));
        }
        terminal.out().flush();
        terminal.warn(posterior.warnings());
        if (json && !posterior.converged()) {
            terminal.warn(
                    new Warning(posterior.status().toString(), "do not trust this result: " + posterior.message()));
        }
        if (folder != null && new PosteriorWords(posterior).hasDraws()) {
            folder.write(posterior);
        } else if (folder != null) {
            terminal.warn(new Warning("not-saved", "there are no draws, so " + output + " is left as it was"));
        }
        report.posterior(posed.model(), posterior);
        return posterior.converged() ? ExitStatus.DONE : ExitStatus.UNFINISHED;
    }

    private Sampler sampler(Solver solver) {
        Sampler sampler = new Sampler(solver);
        sampler = chains == null ? sampler : sampler.withChains(chains);
        sampler = draws == null ? sampler : sampler.withDraws(draws);
        sampler = warmUp == null ? sampler : sampler.withWarmUp(warmUp);
        sampler = starts == null ? sampler : sampler.withStarts(starts);
        return acceptance == null ? sampler : sampler.withAcceptance(acceptance);
    }

    private Posterior draw(Sampler sampler, Problem problem, Terminal terminal) {
        terminal.progress("fitting, and looking for other modes");
        ProgressLine line = new ProgressLine(
                terminal,
                progress -> "iteration " + progress.iterations() + " of " + sampler.iterations(),
                "keeps the draws so far");
        try {
            return sampler.sample(problem, run.control().withListener(line));
        } finally {
            terminal.clearProgress();
        }
    }
}
