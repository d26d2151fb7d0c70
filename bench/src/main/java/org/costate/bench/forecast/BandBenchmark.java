package org.costate.bench.forecast;

import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.bench.Timed;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.results.Forecast;
import org.costate.results.SavedFit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.symbolic.Formulas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A forecast with the bands of all series beside a plain simulation of the same inputs, for ten fitted parameters. */
public class BandBenchmark extends Timed {
    private static final int ROWS = 1000;
    private static final int ROUNDS = 8;
    private static final long NANOSECONDS_A_ROUND = 200_000_000;

    private static final String HOUSE = """
            parameter a = 0.5, b = 0.1, c = 0.05, d = 0.02, e = 0.3, f = 0.6, g = 0.4, h = 0.2, p = 0.1, q = 0.05
            input outdoor, heating, sun
            air' = a*(wall - air) + d*(outdoor - air) + e*(radiator - air)%s + h*sun + q%s
            wall' = b*(air - wall) + c*(outdoor - wall) + p*sun
            radiator' = f*(air - radiator) + g*heating
            air(start) = 20
            wall(start) = 15
            radiator(start) = 25
            observe y1 = air: sd 0.05
            observe y2 = wall: sd 0.05
            observe y3 = radiator: sd 0.05
            """;

    /** The radiator of the nonlinear house gives more than in proportion, and noise disturbs the air. */
    @Param({"linear", "linear-noise", "nonlinear", "nonlinear-noise"})
    public String kind;

    private SavedFit saved;
    private Dataset future;

    @Setup
    public void fit() {
        Model model = Formulas.compile(HOUSE.formatted(
                kind.startsWith("non") ? "*(1 + 0.01*(radiator - air)^2)^0.15" : "",
                kind.endsWith("noise") ? ": noise 0.05" : ""));
        Map<String, double[]> past = inputs(0);
        Simulation truth = Simulation.of(model, Dataset.of(past));
        Random random = new Random(1);
        for (String sensor : model.observed()) {
            past.put(
                    sensor,
                    Arrays.stream(truth.series(sensor))
                            .map(value -> value + 0.05 * random.nextGaussian())
                            .toArray());
        }
        saved = SavedFit.of(new LevenbergMarquardt().solve(Problem.of(model, Dataset.of(past))));
        future = Dataset.of(inputs(ROWS));
        Forecast forecast = forecast();
        if (!(forecast.upper("wall")[ROWS - 1] > forecast.series("wall")[ROWS - 1])) {
            throw new IllegalStateException("the forecast has no band: " + forecast.warnings());
        }
    }

    private static Map<String, double[]> inputs(int first) {
        double[] t = IntStream.range(first, first + ROWS).asDoubleStream().toArray();
        Function<DoubleUnaryOperator, double[]> column =
                formula -> Arrays.stream(t).map(formula).toArray();
        return new HashMap<>(Map.of(
                "t",
                t,
                "outdoor",
                column.apply(hour -> 5 + 4 * Math.sin(hour / 3.8) + 3 * Math.sin(hour / 31)),
                "heating",
                column.apply(hour -> Math.sin(hour / 2.3) > 0 ? 12 : 0),
                "sun",
                column.apply(hour -> Math.max(0, 5 * Math.sin(hour / 3.8 + 1)))));
    }

    @Benchmark
    public Simulation simulation() {
        return Simulation.of(saved.model(), future);
    }

    @Benchmark
    public Forecast forecast() {
        return saved.forecast(future);
    }

    /** Prints both in processor time, the least of several rounds, and their ratio. It takes no arguments. */
    public static void main(String[] arguments) {
        System.out.println("| Model | Simulation | Forecast with bands | Ratio |\n|---|---|---|---|");
        for (String kind : List.of("linear", "linear-noise", "nonlinear", "nonlinear-noise")) {
            BandBenchmark benchmark = new BandBenchmark();
            benchmark.kind = kind;
            benchmark.fit();
            double plain = Double.POSITIVE_INFINITY;
            double banded = Double.POSITIVE_INFINITY;
            for (int round = 0; round < ROUNDS; round++) {
                plain = Math.min(plain, milliseconds(benchmark::simulation));
                banded = Math.min(banded, milliseconds(benchmark::forecast));
            }
            System.out.printf(Locale.ROOT, "| %s | %.2f ms | %.2f ms | %.1f |%n", kind, plain, banded, banded / plain);
        }
    }

    private static double milliseconds(Runnable work) {
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        for (int count = 1; ; count++) {
            work.run();
            long spent = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
            if (spent > NANOSECONDS_A_ROUND) {
                return spent / 1e6 / count;
            }
        }
    }
}
