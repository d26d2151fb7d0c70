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
import org.costate.results.internal.forecast.Band;
import org.costate.results.internal.forecast.Continuation;
import org.costate.results.internal.forecast.SimulatedExperiment;
import org.costate.results.internal.forecast.WarmUp;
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
    private final SimulatedExperiment experiment;
    private final String suffix;

    private SimulationPage(Model model, SimulatedExperiment experiment, boolean alone) {
        this.model = model;
        this.experiment = experiment;
        data = experiment.data();
        simulation = experiment.simulation();
        suffix = alone ? "" : "@" + experiment.name();
    }

    public static Page of(Model model, List<SimulatedExperiment> experiments) {
        List<SimulationPage> runs = experiments.stream()
                .map(experiment -> new SimulationPage(model, experiment, experiments.size() == 1))
                .toList();
        Page page = new Page(experiments.get(0).departure().isCarried() ? "Forecast" : "Simulation", verdict(runs));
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
                .flatMap(run -> run.experiment.warnings().stream())
                .filter(warning -> !warning.code().equals(Continuation.CARRIED))
                .distinct()
                .toList();
        SimulationPage first = runs.get(0);
        List<String> sentences = List.of(
                runs.size() == 1 ? first.span() : "It covers " + Prose.count(runs.size(), "experiment") + ".",
                first.uncertainty());
        List<Verdict.Figure> figures = new ArrayList<>();
        runs.forEach(run -> run.experiment
                .coverage()
                .forEach((name, share) -> figures.add(new Verdict.Figure(
                        name + run.suffix, ScoreRows.percent(share), "of the measurements lie in the band"))));
        List<String> codes = warnings.stream().map(Warning::code).toList();
        if (codes.contains(Simulator.STOPPED)) {
            return new Verdict(Tone.BAD, "The simulation was stopped before its end.", sentences, warnings, figures);
        }
        String headline = codes.contains(WarmUp.REUSED) || codes.contains(WarmUp.STALE)
                ? "The simulation starts from a state of another time, which may be far off."
                : first.experiment.departure().isCarried()
                        ? "The forecast goes on from the last measured state."
                        : "The simulation ran to its end.";
        return new Verdict(Tone.of(warnings), headline, sentences, warnings, figures);
    }

    private String uncertainty() {
        boolean fitted = experiment.departure().facts().fitted();
        if (experiment.bands().byName().isEmpty()) {
            return "The parameters were given, not fitted in this run, and the curves show no uncertainty.";
        }
        return "Each band holds 95% of what may happen at its instant, if the model and its inputs are right. It allows for "
                + (fitted
                        ? "the errors of the parameters and of the state, and for noise."
                        : "noise, and takes the parameters as exact.");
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

    /** Measured series come first, each alone; the elements of an array share a chart, unless they have bands. */
    private void addCharts(Page page, int most) {
        Abscissa abscissa = Abscissa.of(model, data, simulation.times());
        Map<String, Series> measured = new LinkedHashMap<>();
        for (Series series : data.observed()) {

            if (series.size() > 0 && simulation.names().contains(Simulator.nameOf(series.name(), simulation))) {
                measured.put(Simulator.nameOf(series.name(), simulation), series);
            }
        }
        Map<String, List<String>> groups = new LinkedHashMap<>();
        measured.keySet().forEach(name -> groups.put(name, List.of(name)));
        simulation.names().stream()
                .filter(name -> !measured.containsKey(name))
                .forEach(name -> groups.computeIfAbsent(
                                experiment.bands().byName().isEmpty()
                                        ? name.replaceFirst("\\[[-\\d,]+]$", "[…]")
                                        : name,
                                key -> new ArrayList<>())
                        .add(name));
        List<Chart> charts = new ArrayList<>();
        for (Map.Entry<String, List<String>> group : page.choose(List.copyOf(groups.entrySet()), most, "chart")) {
            Series series = measured.get(group.getKey());
            String title = group.getValue().size() == 1 ? group.getValue().get(0) : group.getKey();
            Chart chart =
                    new Chart(title + suffix, abscissa.axis(), Axis.linear(series == null ? title : series.header()));
            Band band = experiment.bands().byName().get(title);
            if (band != null) {
                chart.with(abscissa.x(), layerOf(band, abscissa));
            }
            if (series != null) {
                Abscissa own = Abscissa.of(model, data, series.times());
                chart.with(own.x(), Layer.cells(series, series.values(), "measured", own));
            }
            charts.add(withLines(chart, abscissa, group.getValue()).linked("time" + suffix));
        }
        page.charts(charts.size() > 4 ? "halves" : "wide", charts);
    }

    static Layer layerOf(Band band, Abscissa abscissa) {
        return Layer.of(
                Layer.Shape.BAND, "95% band", "band", abscissa.arrange(band.lower()), abscissa.arrange(band.upper()));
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
