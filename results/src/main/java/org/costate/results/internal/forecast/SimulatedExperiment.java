package org.costate.results.internal.forecast;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Simulation;
import org.costate.core.Warning;
import org.costate.core.internal.table.Censoring;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.Simulator;
import org.jspecify.annotations.Nullable;

/** One experiment's simulation, with the data that drove it, and its bands if they were asked for. */
public record SimulatedExperiment(Departure departure, Simulation simulation, Bands bands) {
    /** Runs from a departure, with bands from a source unless that is null. */
    public static SimulatedExperiment of(
            Departure departure, Function<Simulator, Simulation> run, Bands.@Nullable Source source) {
        Simulation simulation = run.apply(departure.simulator());
        boolean stopped = simulation.warnings().stream()
                .anyMatch(warning -> warning.code().equals(Simulator.STOPPED));
        return new SimulatedExperiment(
                departure, simulation, source == null || stopped ? Bands.NONE : source.of(departure, simulation, run));
    }

    public Measurements data() {
        return departure.data();
    }

    public String name() {
        return data().name();
    }

    public List<Warning> warnings() {
        return Stream.of(simulation.warnings(), departure.facts().notes(), bands.warnings())
                .flatMap(List::stream)
                .toList();
    }

    /** Returns the band of a series, whose edges are NaN if it has none. */
    public Band band(String name) {
        double[] none = simulation.series(name);
        Arrays.fill(none, Double.NaN);
        return bands.byName().getOrDefault(name, new Band(none, none));
    }

    /** Returns the instants in ISO 8601; none unless the data has dates. */
    public List<String> dates() {
        Calendar calendar = data().calendar();
        return calendar == null
                ? List.of()
                : Arrays.stream(simulation.times()).mapToObj(calendar::format).toList();
    }

    /** Returns the share that lies in its band of each series' measurements at the simulated instants, where it has both. */
    public Map<String, Double> coverage() {
        Measurements data = data();
        double[] instants = data.rowTimes() == null ? simulation.times() : data.instants();
        Map<String, Double> shares = new LinkedHashMap<>();
        for (Series series : data.observed()) {
            String name = Simulator.nameOf(series.name(), simulation);
            Band band = bands.byName().get(name);
            IntUnaryOperator row = i -> Arrays.binarySearch(instants, series.times()[i]);
            if (band != null) {
                IntStream.range(0, series.size())
                        .filter(i -> row.applyAsInt(i) >= 0 && series.censoringOf(i) == Censoring.NONE)
                        .map(i -> band.holds(row.applyAsInt(i), series.values()[i]) ? 1 : 0)
                        .average()
                        .ifPresent(share -> shares.put(name, share));
            }
        }
        return shares;
    }
}
