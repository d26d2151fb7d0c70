package org.costate.bench.workload;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Stepping;

/**
 * A model with its data.
 *
 * @param columns the table, {@code t} first
 */
public record Workload(Model model, Map<String, double[]> columns) {
    private static final long SEED = 1;
    private static final MathContext DIGITS = new MathContext(7);

    /**
     * Simulates measurements: the true model at these instants, plus seeded Gaussian noise.
     *
     * @param truth the values that differ from the model's starts
     * @param given the instants as {@code t}, then any inputs
     */
    static Workload simulated(Model model, Map<String, Double> truth, Map<String, double[]> given, double noise) {
        double[] times = Objects.requireNonNull(given.get("t"));
        Simulation exact = Simulation.of(model.withValues(truth), Dataset.of(given), Stepping.defaults(), times);
        Random random = new Random(SEED);
        Map<String, double[]> columns = new LinkedHashMap<>(given);
        for (String name : model.observed()) {
            double[] values = exact.series(name);
            columns.put(name, series(values.length, i -> values[i] + noise * random.nextGaussian()));
        }
        return new Workload(model, columns);
    }

    /** Returns values with the digits of a data file, so that the last bits of the simulation play no part. */
    static double[] series(int size, IntToDoubleFunction value) {
        return IntStream.range(0, size)
                .mapToDouble(i -> new BigDecimal(value.applyAsDouble(i), DIGITS).doubleValue())
                .toArray();
    }

    /** Returns the problem at default settings. */
    public Problem problem() {
        return problem(Stepping.defaults());
    }

    public Problem problem(Stepping stepping) {
        return Problem.of(model, Dataset.of(columns), stepping);
    }

    public double[] column(String name) {
        return Objects.requireNonNull(columns.get(name), name);
    }
}
