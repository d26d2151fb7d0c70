package org.costate.estimation.internal.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.language.internal.Language;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinearFilterTest {
    /** A has a double eigenvalue and one eigenvector when a = b, which defeats a discretization by modes. */
    private static final Model CHAIN = Language.compile("""
            parameter a = 0.7 in [0.01, 1e4]
            parameter b = 0.7 in [0.01, 10]
            parameter gain = 1.3
            parameter weight = 0.8
            parameter q = 0.4 in [0.001, 10]
            parameter s = 0.2 in [0.001, 10]
            parameter spread = 0.5 in [0.001, 10]
            input u
            x' = -a*x + gain*u: noise q
            y' = x - b*y: noise 0.1
            x(start) = 1 in [-5, 5]: sd spread, per experiment
            y(start) = 0
            observe upper = weight*x + u: sd s
            observe lower = y: sd 0.3
            """);

    static double[] times(String kind, int count, Random random) {
        double[] times = new double[count];
        for (int k = 1; k < count; k++) {
            times[k] = times[k - 1]
                    + switch (kind) {
                        case "even" -> k == count / 2 ? 7 : 0.5;
                        case "jitter" -> 0.5 + random.nextDouble(0.02);
                        default -> Math.pow(10, random.nextDouble(-3, 1));
                    };
        }
        return times;
    }

    /** The joint density of an Ornstein-Uhlenbeck process at any instants has a closed form, and needs no filter. */
    @ParameterizedTest
    @CsvSource({"even, 0.8", "jitter, 0.8", "uneven, 0.8", "jitter, 5000", "uneven, 1e-9", "even, -0.05"})
    void likelihoodIsTheJointDensity(String kind, double rate) {
        Random random = new Random(1);
        double[] times = times(kind, 120, random);
        double[] measured = random.doubles(times.length, 0, 2).toArray();
        RealMatrix covariance = MatrixUtils.createRealMatrix(times.length, times.length);
        double[] errors = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            errors[i] = measured[i] - 1 - 2 * Math.exp(-rate * times[i]);
            for (int j = 0; j < times.length; j++) {
                double earlier = Math.min(times[i], times[j]);
                double variance =
                        0.25 * Math.exp(-2 * rate * earlier) - 0.49 * Math.expm1(-2 * rate * earlier) / (2 * rate);
                covariance.setEntry(
                        i, j, variance * Math.exp(-rate * Math.abs(times[i] - times[j])) + (i == j ? 0.09 : 0));
            }
        }
        double expected = jointCost(errors, covariance);
        Model model = Language.compile("parameter k\nx' = k*(1 - x): noise 0.7\nx(0) = 3: sd 0.5\nobserve x: sd 0.3")
                .withValue("k", rate);
        Problem problem = Problem.of(model, Dataset.of(Map.of("t", times, "x", measured)));
        assertThat(problem.cost(problem.start())).isCloseTo(expected, within(1e-7));
    }

    /** Integrated Brownian motion seen by two sensors, with holes in both: Cov(x, x) = m²(3M − m)/6 and so on. */
    @Test
    void severalSensorsWithMissingValuesGiveTheJointDensity() {
        Random random = new Random(2);
        double[] times = times("uneven", 15, random);
        double[][] measured = new double[2][times.length];
        List<double[]> points = new ArrayList<>();
        for (int sensor = 0; sensor < 2; sensor++) {
            for (int k = 0; k < times.length; k++) {
                measured[sensor][k] = random.nextInt(3) == 0 ? Double.NaN : random.nextGaussian();
                if (!Double.isNaN(measured[sensor][k])) {
                    points.add(new double[] {sensor, times[k], measured[sensor][k]});
                }
            }
        }
        RealMatrix covariance =
                MatrixUtils.createRealIdentityMatrix(points.size()).scalarMultiply(0.04);
        double[] values = points.stream().mapToDouble(point -> point[2]).toArray();
        for (int i = 0; i < points.size(); i++) {
            for (int j = 0; j < points.size(); j++) {
                covariance.setEntry(
                        i,
                        j,
                        covariance.getEntry(i, j) + brownian(points.get(Math.min(i, j)), points.get(Math.max(i, j))));
            }
        }
        Model model = Language.compile(
                "parameter q = 1\nx' = v\nv' = 0: noise q\nx(0) = 0\nv(0) = 0\nobserve x: sd 0.2\nobserve v: sd 0.2");
        Problem problem = Problem.of(model, Dataset.of(Map.of("t", times, "x", measured[0], "v", measured[1])));
        assertThat(problem.cost(problem.start())).isCloseTo(jointCost(values, covariance), within(1e-7));
    }

    static double jointCost(double[] errors, RealMatrix covariance) {
        LUDecomposition factors = new LUDecomposition(covariance);
        RealVector vector = MatrixUtils.createRealVector(errors);
        return (vector.dotProduct(factors.getSolver().solve(vector)) + Math.log(factors.getDeterminant())) / 2;
    }

    private static double brownian(double[] first, double[] second) {
        double least = Math.min(first[1], second[1]);
        if (first[0] == second[0]) {
            return first[0] == 1 ? least : least * least * (3 * Math.max(first[1], second[1]) - least) / 6;
        }
        return least * (first[1] - least / 2);
    }

    private static Dataset chainData(String kind, long seed) {
        Random random = new Random(seed);
        double[] times = times(kind, 300, random);
        double[] second = random.doubles(times.length).toArray();
        Arrays.fill(second, 200, 230, Double.NaN);
        return Dataset.of(Map.of(
                "t",
                times,
                "u",
                random.doubles(times.length).toArray(),
                "upper",
                random.doubles(times.length).toArray(),
                "lower",
                second));
    }

    @ParameterizedTest
    @CsvSource({"even, 0.7", "jitter, 0.7", "uneven, 0.7", "jitter, 300", "uneven, 3000"})
    void gradientAgreesWithDifferences(String kind, double rate) {
        Dataset data = Dataset.ofExperiments(Map.of("A", chainData(kind, 3), "B", chainData("even", 4)));
        Problem problem = Problem.of(CHAIN, data).withStart("a", rate);
        Gradients.assertAgree(problem, 1e-6);
    }

    @Test
    void theEndStateIsTheFiltersEstimate() {
        Model model = Language.compile("parameter q = 1\nx' = 0: noise q\nx(0) = 0\nobserve x: sd 2");
        Problem problem = Problem.of(model, Dataset.of(Map.of("t", new double[] {12}, "x", new double[] {8})));
        assertThat(EndState.of(problem, false).get(0).states().get("x")).isCloseTo(8 * 12 / (12 + 4.0), within(1e-12));
    }

    /** The sizes reach generated loops, kernels for one row, and products of matrices. A noise that reads t goes to the other filter. */
    @ParameterizedTest
    @CsvSource({"2, even", "6, jitter", "9, even"})
    void aChainOfAnyLengthAgreesWithItsMomentEquations(int length, String kind) {
        String text = """
        parameter a = 0.9, b = 0.4, q = 0.3, s = 0.2, w = 0.7
        input u
        x[1]' = u - a*x[1]: noise q%s
        x[i]' = a*x[i - 1] - (a + b)*x[i] for i in 2..N: noise 0.2
        x[i](0) = 0.1*i for i in 1..N: sd b
        observe upper = w*x[1] + x[2]: sd s
        observe lower = x[N]: sd 0.3
        """.replace("N", "" + length);
        Dataset data = chainData(kind, 5);
        Problem linear = Problem.of(Language.compile(text.formatted("")), data);
        Problem general = Problem.of(Language.compile(text.formatted("*(1 + 1e-300*t)")), data);
        assertThat(linear.cost(linear.start())).isCloseTo(general.cost(general.start()), within(1e-5));
        Gradients.assertAgree(linear, 1e-6);
    }

    /** With no noise the simulation would reach 1e25. The variance follows a scalar recursion, and all data is zero. */
    @Test
    void anUnstableModelIsFilteredAllTheSame() {
        Model model = Language.compile("parameter k = 1\nx' = k*x: noise 1\nx(0) = 1\nobserve x: sd 1");
        Problem problem = Problem.of(
                model,
                Dataset.of(Map.of("t", IntStream.range(0, 60).asDoubleStream().toArray(), "x", new double[60])));
        double expected = 0;
        double mean = 1;
        double variance = 0;
        for (int k = 0; k < 60; k++) {
            expected += (mean * mean / (variance + 1) + Math.log(variance + 1)) / 2;
            mean *= Math.E / (variance + 1);
            variance = Math.exp(2) * variance / (variance + 1) + Math.expm1(2) / 2;
        }
        assertThat(problem.cost(problem.start())).isCloseTo(expected, within(1e-9));
        Gradients.assertAgree(problem, 1e-6);
    }
}
