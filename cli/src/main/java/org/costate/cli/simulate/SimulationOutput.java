package org.costate.cli.simulate;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.cli.common.Csv;
import org.costate.core.Simulation;
import org.costate.core.Warning;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.results.internal.forecast.Band;
import org.costate.results.internal.forecast.SimulatedExperiment;
import org.costate.results.internal.json.Json;

/** Writes simulations as CSV or JSON. Several experiments get a column, or a member each. */
record SimulationOutput(List<SimulatedExperiment> experiments, boolean banded) {
    List<Warning> warnings() {
        return experiments.stream()
                .flatMap(experiment -> experiment.warnings().stream())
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

    private Json json(SimulatedExperiment experiment) {
        Simulation simulation = experiment.simulation();
        Json document = Json.object()
                .with("scheme", simulation.scheme())
                .with("counts", Json.counts(simulation.counts()))
                .with("time", simulation.times());
        if (experiment.data().calendar() != null) {
            document.with("dates", experiment.dates());
        }
        Json series = Json.object();
        simulation.names().forEach(name -> series.with(name, simulation.series(name)));
        Json bands = Json.object();
        experiment
                .bands()
                .byName()
                .forEach((name, band) -> bands.with(
                        name, Json.object().with("lower", band.lower()).with("upper", band.upper())));
        document.with("series", series);
        return banded ? document.with("bands", bands).with("coverage95", experiment.coverage()) : document;
    }

    void writeCsv(PrintWriter out) {
        boolean dated =
                experiments.stream().anyMatch(experiment -> experiment.data().calendar() != null);
        List<String> header = new ArrayList<>(experiments.size() > 1 ? List.of("experiment", "t") : List.of("t"));
        header.addAll(dated ? List.of("date") : List.of());
        header.addAll(columns(experiments.get(0)).keySet());
        out.print(Csv.line(header.stream().map(Csv::text).toList()));
        experiments.forEach(experiment -> writeRows(out, experiment, dated));
    }

    /** The edges of the bands follow all series, so that those keep their places. A band that does not exist has empty cells. */
    private Map<String, double[]> columns(SimulatedExperiment experiment) {
        Simulation simulation = experiment.simulation();
        Map<String, double[]> columns = new LinkedHashMap<>();
        simulation.names().forEach(name -> columns.put(name, simulation.series(name)));
        for (String name : banded ? simulation.names() : List.<String>of()) {
            Band band = experiment.band(name);
            columns.put(name + " lower", band.lower());
            columns.put(name + " upper", band.upper());
        }
        return columns;
    }

    private void writeRows(PrintWriter out, SimulatedExperiment experiment, boolean dated) {
        Calendar calendar = experiment.data().calendar();
        double[] times = experiment.simulation().times();
        Collection<double[]> series = columns(experiment).values();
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
