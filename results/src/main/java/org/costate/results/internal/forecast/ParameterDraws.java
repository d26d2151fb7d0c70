package org.costate.results.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.Simulation;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.experiment.Simulator;

/**
 * Bands from draws of the parameters, such as a posterior's, in place of their covariance. The model is run for each, and the
 * band holds the middle 95% of those runs with their noise.
 */
public record ParameterDraws(List<Draw> draws) implements Bands.Source {
    /** With this many, the edge of a normal band is known to about 4% of its half-width. */
    private static final int MOST_RUNS = 1000;

    /** Fewer draws each take their noise several times, up to this many in all. */
    private static final int SAMPLES = 2000;

    private static final long MOST_VALUES = 50_000_000;

    /** Multiples of the golden ratio spread evenly over the probabilities, and in no step with the draws. */
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /**
     * One of the draws, which all have the same weight.
     *
     * @param values by the names that a fit has, such as {@code k} or {@code k@A}; a parameter that is left out keeps its value
     * @param noiseLevel the sd of a series that states none
     */
    public record Draw(Map<String, Double> values, double noiseLevel) {}

    /** Returns as many of some draws as are worth a run, evenly chosen. */
    static <T> List<T> thinned(List<T> all) {
        int runs = Math.min(all.size(), MOST_RUNS);
        return IntStream.range(0, runs)
                .mapToObj(k -> all.get((int) ((long) k * all.size() / runs)))
                .toList();
    }

    @Override
    public Bands of(Departure departure, Simulation central, Function<Simulator, Simulation> run) {
        Bands.requireTaken(departure);
        int runs = draws.size();
        int repeats = Math.max(1, SAMPLES / runs);
        if ((long) runs * repeats * central.times().length * central.names().size() > MOST_VALUES) {
            throw new InputException("a band from draws would hold more than " + MOST_VALUES
                    + " numbers; take a longer " + Setting.EVERY + ", or fewer series");
        }
        Map<String, List<double[]>> samples = new LinkedHashMap<>();
        for (Draw draw : draws) {
            Simulator simulator = departure.simulator().running(withValues(departure, draw));
            Simulation drawn = run.apply(simulator);
            if (drawn.times().length < central.times().length) {
                return Bands.absent("the runs of the draws were stopped");
            }
            Spread.of(simulator, drawn, run, 1, draw.noiseLevel).forEach((name, spread) -> {
                List<double[]> own = samples.computeIfAbsent(name, any -> new ArrayList<>());
                for (int repeat = 0; repeat < repeats; repeat++) {
                    own.add(spread.quantiles((0.5 + own.size() * GOLDEN) % 1, 1));
                }
            });
        }
        Map<String, Band> bands = new LinkedHashMap<>();
        samples.forEach((name, own) -> bands.put(name, middle(own)));
        return new Bands(bands, List.of());
    }

    private static CompiledModel withValues(Departure departure, Draw draw) {
        CompiledModel model = departure.simulator().model();
        Map<String, Double> values = new HashMap<>();
        for (Parameter parameter : model.parameters()) {
            Double value = draw.values.getOrDefault(
                    parameter.name() + "@" + departure.data().name(), draw.values.get(parameter.name()));
            if (value != null && !departure.estimates().containsKey(parameter.name())) {
                values.put(parameter.name(), value);
            }
        }
        return CompiledModel.of(model.withValues(values));
    }

    private static Band middle(List<double[]> samples) {
        int rows = samples.get(0).length;
        Band band = new Band(new double[rows], new double[rows]);
        double[] sorted = new double[samples.size()];
        int outside = (int) (Bands.TAIL * sorted.length);
        for (int row = 0; row < rows; row++) {
            int at = row;
            Arrays.setAll(sorted, k -> samples.get(k)[at]);
            Arrays.sort(sorted);
            // What is not a number sorts last, and leaves no edge known.
            boolean known = !Double.isNaN(sorted[sorted.length - 1]);
            band.lower()[row] = known ? sorted[outside] : Double.NaN;
            band.upper()[row] = known ? sorted[sorted.length - 1 - outside] : Double.NaN;
        }
        return band;
    }
}
