package org.costate.estimation.internal.experiment;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.core.InputException;
import org.costate.core.Scheme;
import org.costate.core.Simulation;
import org.costate.core.StepCounts;
import org.costate.core.Warning;

/**
 * The result of a {@link Simulator}.
 *
 * @param derivatives gives those of each series, by the parameters' names
 */
record SimulatedSeries(
        double[] instants,
        Map<String, double[]> values,
        Supplier<Map<String, Map<String, double[]>>> derivatives,
        List<Occurrence> occurrences,
        Optional<Scheme> scheme,
        StepCounts counts,
        List<Warning> warnings)
        implements Simulation {
    @Override
    public double[] times() {
        return instants.clone();
    }

    @Override
    public List<String> names() {
        return List.copyOf(values.keySet());
    }

    @Override
    public double[] series(String name) {
        return known(name, values).clone();
    }

    @Override
    public Map<String, double[]> sensitivities(String name) {
        known(name, values);
        Map<String, double[]> copies = new LinkedHashMap<>();
        known(name, derivatives.get()).forEach((parameter, series) -> copies.put(parameter, series.clone()));
        return Collections.unmodifiableMap(copies);
    }

    private static <T> T known(String name, Map<String, T> all) {
        T found = all.get(name);
        if (found == null) {
            throw new InputException("the simulation has no series named " + name + "; use one of its names()");
        }
        return found;
    }
}
