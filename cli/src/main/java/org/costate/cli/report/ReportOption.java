package org.costate.cli.report;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.costate.cli.common.Terminal;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Image;
import org.costate.interval.Inversion;
import org.costate.interval.Tube;
import org.costate.results.internal.forecast.SimulatedExperiment;
import org.costate.results.internal.forecast.ValidatedExperiment;
import org.costate.results.internal.page.FitPage;
import org.costate.results.internal.page.PavingPage;
import org.costate.results.internal.page.PosteriorPage;
import org.costate.results.internal.page.RankingPage;
import org.costate.results.internal.page.SimulationPage;
import org.costate.results.internal.page.TubePage;
import org.costate.results.internal.page.ValidationPage;
import org.costate.solvers.Fit;
import org.costate.solvers.Posterior;
import org.costate.thermal.Comparison;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The option {@code --report}. A command calls {@link #prepare} before its work, and writes a page once it has
 * printed its result. Without the option nothing is done.
 *
 * <p>Picocli loads every type that a member of this class names, so none names a class of a page.
 */
public final class ReportOption {
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a page with plots, to open offline.")
    private @Nullable Path file;

    @Option(names = "--title", paramLabel = "TEXT", description = "The title of the report.")
    private String title = "";

    private @Nullable Terminal terminal;
    private List<Path> inputs = List.of();

    /** Refuses a file that cannot or must not be written, before any work is lost to it. */
    public void prepare(Terminal commandTerminal, Collection<Path> commandInputs) {
        terminal = commandTerminal;
        inputs = List.copyOf(commandInputs);
        if (file != null) {
            ReportFile.check(file, inputs);
        } else if (!title.isEmpty()) {
            throw new InputException("--title names a report; add --report FILE.html");
        }
    }

    public boolean isWanted() {
        return file != null;
    }

    /** Writes the page of a fit, with its profiles if it has any. Remarks are sentences to add to the verdict. */
    public void fit(Model model, Fit fit, String... remarks) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal, title).write(FitPage.of(fit, List.of(remarks)), model);
        }
    }

    public void ranking(Comparison comparison) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal, title)
                    .write(
                            RankingPage.of(comparison),
                            RankingPage.shown(comparison).problem().model());
        }
    }

    public void posterior(Model model, Posterior posterior) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal, title).write(PosteriorPage.of(posterior), model);
        }
    }

    public void simulation(Model model, List<SimulatedExperiment> experiments) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal, title).write(SimulationPage.of(model, experiments), model);
        }
    }

    public void validation(Model model, List<ValidatedExperiment> experiments, double horizon) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal, title).write(ValidationPage.of(experiments, horizon), model);
        }
    }

    public void tube(Model model, Measurements data, Tube tube, List<Warning> warnings) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal, title).write(TubePage.of(model, data, tube, warnings), model);
        }
    }

    public void inversion(Model model, Inversion inversion, List<Warning> warnings) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal, title).write(PavingPage.of(inversion, warnings), model);
        }
    }

    public void image(Model model, Image image, List<Warning> warnings) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal, title).write(PavingPage.of(image, warnings), model);
        }
    }
}
