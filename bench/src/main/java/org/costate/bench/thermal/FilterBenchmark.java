package org.costate.bench.thermal;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.bench.Timed;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.symbolic.Formulas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The likelihood of a row of rooms with noise, and its gradient. Each room has five unknowns and a sensor. */
public class FilterBenchmark extends Timed {
    private static final String ROOMS = """
        constant rooms = %d
        parameter loss[i] = 0.1, gain[i] = 1, q[i] = 0.2, s[i] = 0.1, rest[i] = 0.3 for i in 1..rooms
        input u
        T[i]' = gain[i]*u - loss[i]*%s*(T[i] - rest[i]) + 0.05*(T[max(1, i - 1)] + T[min(rooms, i + 1)] - 2*T[i]) for i in 1..rooms: noise q[i]
        T[i](0) = 0 for i in 1..rooms: sd 1
        """;

    @Param({"5", "20", "70"})
    public int unknowns;

    /** Constant matrices on regular or on jittered instants, or a loss that varies with an input. */
    @Param({"regular", "jittered", "varying"})
    public String kind;

    private Objective objective;
    private double[] point;
    private double[] gradient;

    @Setup
    public void bind() {
        int rooms = unknowns / 5;
        Random random = new Random(1);
        double jitter = kind.equals("jittered") ? 0.02 : 0;
        double[] times = IntStream.range(0, 1000)
                .mapToDouble(row -> row + jitter * random.nextDouble() * Math.min(row, 1))
                .toArray();
        Map<String, double[]> columns = new HashMap<>(
                Map.of("t", times, "u", random.doubles(times.length).toArray()));
        StringBuilder text = new StringBuilder(ROOMS.formatted(rooms, kind.equals("varying") ? "(1 + u)" : "1"));
        for (int room = 1; room <= rooms; room++) {
            text.append("observe y%d = T[%d]: sd s[%d]".formatted(room, room, room))
                    .append('\n');
            columns.put("y" + room, random.doubles(times.length, 4, 6).toArray());
        }
        Problem problem = Problem.of(Formulas.compile(text.toString()), Dataset.of(columns));
        objective = new Objective(Formulation.behind(problem));
        point = problem.start();
        gradient = new double[point.length];
    }

    @Benchmark
    public double likelihood() {
        return objective.evaluate(point);
    }

    /** It includes the likelihood. */
    @Benchmark
    public double[] gradient() {
        objective.evaluate(point);
        objective.multiplyTransposed(objective.residuals(), gradient);
        return gradient;
    }
}
