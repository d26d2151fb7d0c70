package org.costate.cli.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.cli.common.Terminal;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Image;
import org.costate.interval.Inversion;
import org.costate.interval.Tube;
import org.costate.results.internal.page.Annotations;
import org.costate.results.internal.page.FitPage;
import org.costate.results.internal.page.PavingPage;
import org.costate.results.internal.page.RankingPage;
import org.costate.results.internal.page.SimulatedExperiment;
import org.costate.results.internal.page.SimulationPage;
import org.costate.results.internal.page.TubePage;
import org.costate.solvers.Fit;
import org.costate.thermal.ThermalProblem;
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

    private @Nullable Terminal terminal;
    private List<Path> inputs = List.of();
    private final Map<String, String> units = new HashMap<>();
    private final List<List<String>> figures = new ArrayList<>();
    private final Map<String, Map<String, String>> columns = new LinkedHashMap<>();

    /** Refuses a file that cannot or must not be written, before any work is lost to it. */
    public void prepare(Terminal commandTerminal, Collection<Path> commandInputs) {
        terminal = commandTerminal;
        inputs = List.copyOf(commandInputs);
        if (file != null) {
            ReportFile.check(file, inputs);
        }
    }

    public boolean isWanted() {
        return file != null;
    }

    /** Gives the page a network's units, and its figures in place of the first estimates. */
    public void building(ThermalProblem building, Fit fit) {
        Annotations annotations = Annotations.of(building, fit);
        units.putAll(annotations.units());
        figures.addAll(annotations.figures());
    }

    /** Adds a column to a ranking, with a text for each fit's name. */
    public void column(String heading, Map<String, String> byName) {
        columns.put(heading, Map.copyOf(byName));
    }

    /** Writes the page of a fit, with its profiles if it has any. Remarks are sentences to add to the verdict. */
    public void fit(Model model, Fit fit, String... remarks) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal)
                    .write(FitPage.of(fit, List.of(remarks), new Annotations(units, figures, columns)), model);
        }
    }

    /** Writes the page that compares fits, the best first, and shows one in full. The recommendation's first sentence heads it. */
    public void ranking(Map<String, Fit> fits, String shown, Model shownModel, String recommendation) {
        if (file != null) {
            ReportFile.open(file, inputs, terminal)
                    .write(
                            RankingPage.of(fits, shown, recommendation, new Annotations(units, figures, columns)),
                            shownModel);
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
