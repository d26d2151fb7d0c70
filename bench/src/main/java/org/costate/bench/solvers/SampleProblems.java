package org.costate.bench.solvers;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.symbolic.Formulas;

/** The problems that solvers are measured on. Each has data simulated from its own model, with seeded noise. */
final class SampleProblems {
    private static final String GAS_OIL = """
            parameter p[1..3] = 1 in [0, 20]
            y1' = -(p[1] + p[3])*y1^2
            y2' = p[1]*y1^2 - p[2]*y2
            y1(0) = 1
            y2(0) = 0
            observe y1
            observe y2
            """;

    private static final String BUILDING = """
            parameter c_res = 9e6 in [1e5, 1e10]
            parameter c_s = 9e7 in [1e5, 1e10]
            parameter r_i = 1e-2 in [1e-5, 1]
            parameter r_0 = 1e-2 in [1e-5, 1]
            parameter r_f = 1e-2 in [1e-5, 1]
            input outdoor, heating, solar
            wall = (T_s - T_i)/r_i
            c_res*T_i' = wall + (outdoor - T_i)/r_f + heating
            c_s*T_s' = -wall + (outdoor - T_s)/r_0 + solar
            T_i(start) = 18
            T_s(start) = 18
            observe T_i
            report heat_loss = 1/r_f + 1/(r_i + r_0)
            """;

    private static final String HEATER = """
            parameter gain = 20 in [1, 100], slow = 100 in [10, 1000], lag = 30 in [1, 100], far = 0.4 in [0, 1]
            slow*H' = gain - H
            lag*near' = H - near
            slow*other' = far*H - other
            H(0) = 0
            near(0) = 0
            other(0) = 0
            observe near
            observe other
            """;

    private static final String PENDULUM = """
            parameter w = 1 in [0.5, 12]
            parameter damping = 0.03 in [0, 0.1]
            x' = v
            v' = -w^2*sin(x) - damping*v
            x(0) = 1
            v(0) = 0
            observe x
            """;

    private static final String SOURCE = """
            parameter a(t) = 0.5 in [0, 5]: knots KNOTS, penalty h1 WEIGHT
            y' = a - y^2
            y(0) = 0.2
            observe y
            """;

    /** A model, its inputs and instants, the true values, and the noise-free series that these give. */
    record Case(Model model, Map<String, double[]> columns, Map<String, Double> truth, double noise, double white) {
        Case withWhiteNoise() {
            return new Case(model, columns, truth, noise, noise);
        }

        Problem problem(long seed) {
            return problem(seed, 0);
        }

        /** Returns a problem whose noise has this correlation from one point to the next. */
        Problem problem(long seed, double correlation) {
            SplittableRandom random = new SplittableRandom(seed);
            Map<String, double[]> noisy = new HashMap<>(columns);
            for (String name : model.observed()) {
                double[] values = Objects.requireNonNull(columns.get(name)).clone();
                double error = random.nextGaussian();
                for (int i = 0; i < values.length; i++) {
                    error = correlation * error + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
                    values[i] += noise * error + (white == 0 ? 0 : white * random.nextGaussian());
                }
                noisy.put(name, values);
            }
            return Problem.of(model, Dataset.of(noisy));
        }
    }

    private SampleProblems() {}

    /** Three rate constants, 42 points. */
    static Case gasOil() {
        return simulate(GAS_OIL, grid(21, 0.95), Map.of("p[1]", 12.0, "p[2]", 8.0, "p[3]", 1.0), 0.01);
    }

    /** The R3C2 building over so many hours. */
    static Case building(int hours) {
        Map<String, double[]> columns = grid(hours, 3600.0 * (hours - 1));
        columns.put(
                "outdoor", tabulate(hours, hour -> 5 - 4 * Math.cos(Math.PI * hour / 12) + 3 * Math.sin(hour / 37.0)));
        columns.put(
                "heating", tabulate(hours, hour -> hour % 24 >= 6 && hour % 24 < 21 && hour % 168 < 120 ? 2200 : 200));
        columns.put(
                "solar",
                tabulate(
                        hours,
                        hour -> Math.max(0, -900 * Math.cos(Math.PI * hour / 12)) * (1 + Math.sin(hour / 23.0))));
        return simulate(
                BUILDING,
                columns,
                Map.of("c_res", 6.5e6, "c_s", 4.2e7, "r_i", 2.2e-3, "r_0", 0.014, "r_f", 0.025),
                0.05);
    }

    /** A heater that is switched on, with one sensor on it and one beside it, read every second. */
    static Case heater() {
        return simulate(HEATER, grid(800, 799), Map.of("gain", 35.0, "slow", 150.0, "lag", 20.0, "far", 0.3), 0.2);
    }

    /** A pendulum whose cost has many minima in the frequency, with the start in a wrong one. */
    static Case pendulum() {
        return simulate(PENDULUM, grid(101, 10), Map.of("w", 7.3, "damping", 0.05), 0.02);
    }

    /** An unknown source term a(t), with two points for each gap between knots. */
    static Case source(int knots, String weight) {
        Map<String, Double> truth = new HashMap<>();
        for (int k = 0; k < knots; k++) {
            truth.put("a[" + (k + 1) + "]", 1.2 + Math.sin(9.0 * k / (knots - 1)));
        }
        String text = SOURCE.replace("KNOTS", String.valueOf(knots)).replace("WEIGHT", weight);
        return simulate(text, grid(2 * knots - 1, 10), truth, 0.01);
    }

    private static Map<String, double[]> grid(int count, double end) {
        return new HashMap<>(Map.of("t", tabulate(count, i -> end * i / (count - 1))));
    }

    private static double[] tabulate(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count).mapToDouble(value).toArray();
    }

    /** Against measurements that are all 0, the residuals are the model's values. */
    private static Case simulate(String text, Map<String, double[]> columns, Map<String, Double> truth, double noise) {
        Model model = Formulas.compile(text);
        int count = Objects.requireNonNull(columns.get("t")).length;
        model.observed().forEach(name -> columns.put(name, new double[count]));
        Problem blank = Problem.of(model, Dataset.of(columns)).withStarts(truth);
        double[] values = blank.linearize(blank.start()).residuals();
        for (int s = 0; s < model.observed().size(); s++) {
            columns.put(model.observed().get(s), Arrays.copyOfRange(values, s * count, (s + 1) * count));
        }
        return new Case(model, columns, truth, noise, 0);
    }
}
