package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.Model;
import org.costate.core.Simulation;
import org.costate.core.Warning;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.results.internal.page.Verdict.Tone;
import org.costate.results.internal.text.Digits;

/** The page of a simulation: its series, beside the measurements where there are any, and the inputs that drove it. */
public final class SimulationPage {
    private static final int MOST_EXPERIMENTS = 12;
    private static final int MOST_CHARTS = 36;
    private static final int MOST_ROWS = 36;

    /** The style sheet has this many colours for the elements of an array. */
    private static final int MOST_LINES = 8;

    private final Model model;
    private final Measurements data;
    private final Simulation simulation;
    private final String suffix;

    private SimulationPage(Model model, SimulatedExperiment experiment, boolean alone) {
        this.model = model;
        data = experiment.data();
        simulation = experiment.simulation();
        suffix = alone ? "" : "@" + experiment.name();
    }

    public static Page of(Model model, List<SimulatedExperiment> experiments) {
        List<SimulationPage> runs = experiments.stream()
                .map(experiment -> new SimulationPage(model, experiment, experiments.size() == 1))
                .toList();
        Page page = new Page("Simulation", verdict(runs));
        page.section("Simulated series");
        List<SimulationPage> drawn = page.choose(runs, MOST_EXPERIMENTS, "experiment");
        drawn.forEach(run -> run.addCharts(page, MOST_CHARTS / drawn.size()));
        HtmlTable table = new HtmlTable("lrrrr", "Series", "First", "Last", "Lowest", "Highest");
        int most = Math.max(2, MOST_ROWS / drawn.size());
        drawn.forEach(run -> run.addRows(table, most));
        page.table(table);
        if (runs.get(0).simulation.names().size() > most) {
            page.paragraph("The table has " + most + " of the series, evenly chosen; the command prints them all.");
        }
        if (!model.inputs().isEmpty() && !model.states().isEmpty()) {
            page.section("Inputs");
            drawn.forEach(run -> InputCharts.add(page, model, run.data, run.suffix, MOST_CHARTS / drawn.size()));
        }
        return page;
    }

    private static Verdict verdict(List<SimulationPage> runs) {
        List<Warning> warnings = runs.stream()
                .flatMap(run -> run.simulation.warnings().stream())
                .distinct()
                .toList();
        List<String> sentences = List.of(
                runs.size() == 1 ? runs.get(0).span() : "It covers " + Prose.count(runs.size(), "experiment") + ".",
                "The parameters were given, not fitted in this run, and the curves show no uncertainty.");
        return warnings.stream().anyMatch(warning -> warning.code().equals(Simulator.STOPPED))
                ? new Verdict(Tone.BAD, "The simulation was stopped before its end.", sentences, warnings, List.of())
                : new Verdict(Tone.of(warnings), "The simulation ran to its end.", sentences, warnings, List.of());
    }

    private String span() {
        double[] times = simulation.times();
        String series = "It gives " + Prose.count(simulation.names().size(), "series");
        if (times.length == 0 || data.rowTimes() != null) {
            return series + " at " + Prose.count(times.length, "point") + ".";
        }
        return series + " at " + Prose.count(times.length, "instant") + " from "
                + Axis.instant(data.calendar(), Double.isFinite(times[0]) ? times[0] : data.start())
                + " to "
                + (Double.isFinite(times[times.length - 1])
                        ? Axis.instant(data.calendar(), times[times.length - 1])
                        : "its rest")
                + simulation
                        .scheme()
                        .map(scheme -> ", by the " + scheme + " scheme")
                        .orElse("") + ".";
    }

    /** Returns the name that a simulation gives to the formula which is compared with a column. */
    static String nameOf(String column, Simulation simulation) {
        return simulation.names().contains("observed " + column) ? "observed " + column : column;
    }

    /** Measured series come first, each alone; the elements of an array share a chart. */
    private void addCharts(Page page, int most) {
        Abscissa abscissa = Abscissa.of(model, data, simulation.times());
        Map<String, Series> measured = new LinkedHashMap<>();
        for (Series series : data.observed()) {

            if (series.size() > 0 && simulation.names().contains(nameOf(series.name(), simulation))) {
                measured.put(nameOf(series.name(), simulation), series);
            }
        }
        Map<String, List<String>> groups = new LinkedHashMap<>();
        measured.keySet().forEach(name -> groups.put(name, List.of(name)));
        simulation.names().stream()
                .filter(name -> !measured.containsKey(name))
                .forEach(name -> groups.computeIfAbsent(
                                name.replaceFirst("\\[[-\\d,]+]$", "[…]"), key -> new ArrayList<>())
                        .add(name));
        List<Chart> charts = new ArrayList<>();
        for (Map.Entry<String, List<String>> group : page.choose(List.copyOf(groups.entrySet()), most, "chart")) {
            Series series = measured.get(group.getKey());
            String title = group.getValue().size() == 1 ? group.getValue().get(0) : group.getKey();
            Chart chart =
                    new Chart(title + suffix, abscissa.axis(), Axis.linear(series == null ? title : series.header()));
            if (series != null) {
                Abscissa own = Abscissa.of(model, data, series.times());
                chart.with(own.x(), Layer.cells(series, series.values(), "measured", own));
            }
            charts.add(withLines(chart, abscissa, group.getValue()).linked("time" + suffix));
        }
        page.charts(charts.size() > 4 ? "halves" : "wide", charts);
    }

    private Chart withLines(Chart chart, Abscissa abscissa, List<String> names) {
        List<Layer> lines = new ArrayList<>();
        for (String name : Prose.spread(names, MOST_LINES)) {
            lines.add(Layer.of(
                    abscissa.continuous() ? Layer.Shape.PATH : Layer.Shape.POINTS,
                    names.size() == 1 ? "simulated" : name,
                    names.size() == 1 ? "model" : "line-" + lines.size(),
                    abscissa.arrange(simulation.series(name))));
        }
        if (names.size() > MOST_LINES) {
            chart.withNote(MOST_LINES + " of " + Prose.count(names.size(), "element") + ", evenly chosen.");
        }
        abscissa.markRest(chart, simulation.times()).with(abscissa.x(), lines.toArray(Layer[]::new));
        return EventMarks.of(simulation)
                .addTo(
                        chart,
                        false,
                        lines.stream().map(line -> line.columns().get(0)).toArray(double[][]::new));
    }

    private void addRows(HtmlTable table, int most) {
        for (String name : Prose.spread(simulation.names(), most)) {
            double[] values = simulation.series(name);
            DoubleSummaryStatistics range =
                    Arrays.stream(values).filter(value -> !Double.isNaN(value)).summaryStatistics();
            if (range.getCount() > 0) {
                table.add(
                        name + suffix,
                        Digits.significant(values[0], 6),
                        Digits.significant(values[values.length - 1], 6),
                        Digits.significant(range.getMin(), 6),
                        Digits.significant(range.getMax(), 6));
            }
        }
    }
}
