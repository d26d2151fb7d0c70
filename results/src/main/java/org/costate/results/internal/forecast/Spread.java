package org.costate.results.internal.forecast;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.costate.core.Simulation;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.NoiseModel;
import org.costate.core.internal.model.Observation;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.kalman.Scatter;
import org.costate.estimation.internal.noise.NoiseQuantiles;
import org.costate.estimation.internal.objective.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * How one series of a simulation scatters about its value, at each instant.
 *
 * @param variance of the model's value
 * @param observation null unless the series is measured: then its noise is added, with this scale and shape
 */
record Spread(double[] mean, double[] variance, @Nullable Observation observation, double[] scale, double[] shape) {
    /** A negative binomial distribution of a larger size is Poisson's, to the digits that its tails can be had with. */
    private static final double LARGEST_SIZE = 1e9;

    /**
     * Returns that of each series, for known parameters.
     *
     * @param statedScale multiplies the noise that a series states
     * @param noiseLevel the sd of a series that states none
     */
    static Map<String, Spread> of(
            Simulator simulator,
            Simulation central,
            Function<Simulator, Simulation> run,
            double statedScale,
            double noiseLevel) {
        CompiledModel model = simulator.model();
        Simulation scatter =
                run.apply(simulator.running(Scatter.of(model)).showing(Map.of()).stoppingWhen(() -> false));
        Map<String, Spread> spreads = new LinkedHashMap<>();
        double[] none = {};
        for (String name : central.names()) {
            // A series that was asked for by name is observed only in form.
            int shown = model.observed().indexOf(simulator.shown().getOrDefault(name, ""));
            int index = model.observed().stream()
                    .map(column -> Simulator.nameOf(column, central))
                    .toList()
                    .indexOf(name);
            if (shown >= 0 || index < 0) {
                String variance = shown >= 0
                        ? Scatter.formulaVariance(shown)
                        : Scatter.stateVariance(model.states().indexOf(name));
                spreads.put(name, new Spread(central.series(name), scatter.series(variance), null, none, none));
            } else {
                Observation observation = model.definition().observations().get(index);
                double factor = statesNoise(observation) ? statedScale : noiseLevel;
                double[] scale = scatter.series(Scatter.scale(index));
                Vectors.scale(scale, factor);
                spreads.put(
                        name,
                        new Spread(
                                central.series(name),
                                scatter.series(Scatter.formulaVariance(index)),
                                observation,
                                scale,
                                scatter.series(Scatter.shape(index))));
            }
        }
        return spreads;
    }

    static boolean statesNoise(Observation observation) {
        return observation.deviation() != null || observation.noise().isCount();
    }

    /** Returns the value that is not exceeded with a probability, at each instant, with normal errors stretched by a factor. */
    double[] quantiles(double probability, double stretch) {
        NoiseModel.Kind kind = observation == null
                ? NoiseModel.Kind.NORMAL
                : observation.noise().kind();
        double normal = stretch * NoiseQuantiles.standard(NoiseModel.Kind.NORMAL, probability, 0);
        double[] edge = new double[mean.length];
        double noise = normal;
        for (int row = 0; row < edge.length; row++) {
            double own = Math.max(0, variance[row]);
            if (observation == null) {
                edge[row] = mean[row] + normal * Math.sqrt(own);
            } else if (observation.noise().isCount()) {
                // An uncertain mean adds to a count's variance as a smaller size does.
                double size = 1 / (1 / shape[row] + own / (mean[row] * mean[row]));
                edge[row] = NoiseQuantiles.count(
                        probability, mean[row], size > LARGEST_SIZE ? Double.POSITIVE_INFINITY : size);
            } else {
                if (kind != NoiseModel.Kind.NORMAL && (row == 0 || shape[row] != shape[row - 1])) {
                    noise = NoiseQuantiles.standard(kind, probability, shape[row]);
                }
                boolean logarithmic = observation.comparison() == Observation.Comparison.LOG;
                double ofModel = normal * normal * (logarithmic ? own / (mean[row] * mean[row]) : own);
                double shift = Math.copySign(Math.sqrt(ofModel + noise * noise * scale[row] * scale[row]), normal);
                edge[row] = logarithmic ? mean[row] * Math.exp(shift) : mean[row] + shift;
            }
        }
        return edge;
    }
}
