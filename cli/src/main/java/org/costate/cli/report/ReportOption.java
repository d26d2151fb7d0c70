package org.costate.cli.report;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.costate.cli.common.Terminal;
import org.costate.cli.simulate.SimulatedExperiment;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.data.Measurements;
import org.costate.interval.Image;
import org.costate.interval.Inversion;
import org.costate.interval.Tube;
import org.costate.solvers.Fit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The option {@code --report}. A command calls {@link #prepare} before its work, and one of the other methods once it has
 * printed its result. Without the option they do nothing.
 *
 * <p>Picocli loads every type that a member of this class names, so none names another class of this package.
 */
public final class ReportOption {
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a page with plots, to open offline.")
    private @Nullable Path file;

    private @Nullable Terminal terminal;
    private List<Path> inputs = List.of();

    /** Refuses a file that cannot or must not be written, before any work is lost to it. */
    public void prepare(Terminal commandTerminal, Collection<Path> commandInputs) {
        terminal = commandTerminal;
        inputs = List.copyOf(commandInputs);
        if (file != null) {
            ReportFile.check(file, inputs);
        }
    }

    /** Writes the page of a fit, with its profiles if it has any. Remarks are sentences to add to the verdict. */
    public void fit(Model model, Fit fit, String... remarks) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal).write(FitPage.of(fit, List.of(remarks)), model);
        }
    }

    /** Writes the page that compares fits, given by name with the best first, and shows the recommended one in full. */
    public void ranking(Map<String, Fit> fits, String recommended, Model recommendedModel, String recommendation) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal)
                    .write(RankingPage.of(fits, recommended, recommendation), recommendedModel);
        }
    }

    public void simulation(Model model, List<SimulatedExperiment> experiments) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal).write(SimulationPage.of(model, experiments), model);
        }
    }

    public void tube(Model model, Measurements data, Tube tube, List<Warning> warnings) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal).write(TubePage.of(model, data, tube, warnings), model);
        }
    }

    public void inversion(Model model, Inversion inversion, List<Warning> warnings) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal).write(PavingPage.of(inversion, warnings), model);
        }
    }

    public void image(Model model, Image image, List<Warning> warnings) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal).write(PavingPage.of(image, warnings), model);
        }
    }
}
