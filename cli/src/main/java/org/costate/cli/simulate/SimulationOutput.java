package org.costate.cli.simulate;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.cli.common.Csv;
import org.costate.core.Simulation;
import org.costate.core.Warning;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.results.internal.json.Json;
import org.costate.results.internal.page.SimulatedExperiment;

/** Writes simulations as CSV or JSON. Several experiments get a column, or a member each. */
record SimulationOutput(List<SimulatedExperiment> experiments) {
    List<Warning> warnings() {
        return experiments.stream()
                .flatMap(experiment -> experiment.simulation().warnings().stream())
                .distinct()
                .toList();
    }

    Json json() {
        Json document = experiments.size() == 1 ? json(experiments.get(0)) : Json.object();
        if (experiments.size() > 1) {
            Json all = Json.object();
            experiments.forEach(experiment -> all.with(experiment.name(), json(experiment)));
            document.with("experiments", all);
        }
        return document.with("warnings", Json.warnings(warnings()));
    }

    private static Json json(SimulatedExperiment experiment) {
        Simulation simulation = experiment.simulation();
        Json document = Json.object().with("scheme", simulation.scheme()).with("time", simulation.times());
        Calendar calendar = experiment.data().calendar();
        if (calendar != null) {
            document.with(
                    "dates",
                    Arrays.stream(simulation.times()).mapToObj(calendar::format).toList());
        }
        Json series = Json.object();
        simulation.names().forEach(name -> series.with(name, simulation.series(name)));
        return document.with("series", series);
    }

    void writeCsv(PrintWriter out) {
        boolean dated =
                experiments.stream().anyMatch(experiment -> experiment.data().calendar() != null);
        List<String> header = new ArrayList<>(experiments.size() > 1 ? List.of("experiment", "t") : List.of("t"));
        header.addAll(dated ? List.of("date") : List.of());
        header.addAll(experiments.get(0).simulation().names());
        out.print(Csv.line(header.stream().map(Csv::text).toList()));
        experiments.forEach(experiment -> writeRows(out, experiment, dated));
    }

    private void writeRows(PrintWriter out, SimulatedExperiment experiment, boolean dated) {
        Calendar calendar = experiment.data().calendar();
        double[] times = experiment.simulation().times();
        List<double[]> series = experiment.simulation().names().stream()
                .map(experiment.simulation()::series)
                .toList();
        for (int row = 0; row < times.length; row++) {
            List<String> cells =
                    new ArrayList<>(experiments.size() > 1 ? List.of(Csv.text(experiment.name())) : List.of());
            cells.add(Csv.number(times[row]));
            if (dated) {
                cells.add(calendar == null ? "" : calendar.format(times[row]));
            }
            for (double[] values : series) {
                cells.add(Csv.number(values[row]));
            }
            out.print(Csv.line(cells));
        }
    }
}
