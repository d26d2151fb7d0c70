package org.costate.bench.forecast;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.results.SavedFit;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.symbolic.Formulas;
import org.hipparchus.random.RandomDataGenerator;

/** Prints how many later measurements lie in a forecast's 95% band, over many simulated data sets a row. */
public final class BandCoverageTable {
    private static final int DATA_SETS = 200;

    /** The truth is stepped by Euler and Maruyama, so many times a row. */
    private static final int SUBSTEPS = 200;

    private static final String HOUSE = """
            parameter a = 0.5, b = 0.1, c = 0.05
            input u
            x' = a*(w - x) + 0.2*u%s
            w' = b*(x - w) - c*w%s
            x(start) = first(y)%s
            w(start) = 5 in [-50, 50]
            observe y = x%s
            """;
    private static final String GROWTH =
            "parameter r = 0.3 in [0.01, 2], K = 100 in [1, 1000]\nx' = r*x*(1 - x/K)%s\nx(0) = 5\nobserve y = x: %s";
    private static final String OUTBREAK = """
            parameter beta = 0.5 in [0.01, 3], gamma = 0.2 in [0.01, 3]
            S' = -beta*S*I/1000
            I' = beta*S*I/1000 - gamma*I
            S(0) = 995
            I(0) = 5
            observe y = I: poisson
            """;

    private BandCoverageTable() {}

    /** Takes no arguments. */
    public static void main(String[] arguments) {
        System.out.println(
                "| Model | Rows fitted | Rows forecast | In the band | Sets below 70% |\n|---|---|---|---|---|");
        String plainHouse = HOUSE.formatted("", "", "", "");
        String noisyHouse = HOUSE.formatted(
                ": noise p",
                ": noise q",
                ": sd 0.1",
                ": sd 0.1\nparameter p = 0.1 in [1e-4, 9], q = 0.05 in [1e-4, 9]");
        row("Two nodes, a noisy sensor", plainHouse, 200, 48, (random, rows) -> house(random, rows, 0));
        row("Two disturbed nodes, with `noise`", noisyHouse, 200, 48, (random, rows) -> house(random, rows, 0.1));
        row("The same, fitted without `noise`", plainHouse, 200, 48, (random, rows) -> house(random, rows, 0.1));
        row(
                "Logistic growth, `log`, from before its bend",
                GROWTH.formatted("", "log"),
                12,
                18,
                (random, rows) -> growth(random, rows, 0, (x, error) -> x * Math.exp(0.1 * error)));
        row(
                "Logistic growth, with `noise`",
                GROWTH.formatted(": noise s*x", "sd 1\nparameter s = 0.05 in [0.001, 1]"),
                60,
                30,
                (random, rows) -> growth(random, rows, 0.05, (x, error) -> x + error));
        row("An outbreak, `poisson`, from before its peak", OUTBREAK, 14, 26, BandCoverageTable::outbreak);
    }

    private static void row(
            String name, String text, int fitted, int ahead, BiFunction<RandomDataGenerator, Integer, double[]> truth) {
        Model model = Formulas.compile(text);
        double[] shares = new double[DATA_SETS];
        for (int seed = 0; seed < DATA_SETS; seed++) {
            double[] t = IntStream.range(0, fitted + ahead).asDoubleStream().toArray();
            Dataset data = Dataset.of(Map.of(
                    "t",
                    t,
                    "u",
                    Arrays.stream(t).map(BandCoverageTable::heating).toArray(),
                    "y",
                    truth.apply(new RandomDataGenerator(seed), t.length)));
            Fit fit = new LevenbergMarquardt()
                    .solve(
                            Problem.of(model, data.to(fitted - 1)),
                            Control.defaults().withThreads(1));
            double share = SavedFit.of(fit)
                    .validate(data.from(fitted), 0, 0)
                    .series()
                    .values()
                    .iterator()
                    .next()
                    .coverage95();
            // A forecast with no band holds nothing.
            shares[seed] = Double.isNaN(share) ? 0 : share;
        }
        System.out.printf(
                Locale.ROOT,
                "| %s | %d | %d | %.1f%% | %.1f%% |%n",
                name,
                fitted,
                ahead,
                100 * Arrays.stream(shares).sum() / DATA_SETS,
                100.0 * Arrays.stream(shares).filter(share -> share < 0.7).count() / DATA_SETS);
    }

    private static double heating(double time) {
        return 5 + 3 * Math.sin(time / 2) + 2 * Math.sin(time / 11);
    }

    private static double[] house(RandomDataGenerator random, int rows, double noise) {
        double[] y = new double[rows];
        double x = 7;
        double w = 5;
        double h = 1.0 / SUBSTEPS;
        for (int row = 0; row < rows; row++) {
            y[row] = x + 0.1 * random.nextGaussian();
            for (int step = 0; step < SUBSTEPS; step++) {
                double u = heating(row) + (heating(row + 1) - heating(row)) * (step + 0.5) * h;
                double flow = x - w;
                x += h * (0.2 * u - 0.5 * flow) + noise * Math.sqrt(h) * random.nextGaussian();
                w += h * (0.1 * flow - 0.05 * w) + noise / 2 * Math.sqrt(h) * random.nextGaussian();
            }
        }
        return y;
    }

    private static double[] growth(RandomDataGenerator random, int rows, double noise, DoubleBinaryOperator sensor) {
        double[] y = new double[rows];
        double x = 5;
        double h = 1.0 / SUBSTEPS;
        for (int row = 0; row < rows; row++) {
            y[row] = sensor.applyAsDouble(x, random.nextGaussian());
            for (int step = 0; step < SUBSTEPS; step++) {
                x += h * 0.3 * x * (1 - x / 100) + noise * x * Math.sqrt(h) * random.nextGaussian();
            }
        }
        return y;
    }

    private static double[] outbreak(RandomDataGenerator random, int rows) {
        double[] y = new double[rows];
        double susceptible = 995;
        double infected = 5;
        for (int row = 0; row < rows; row++) {
            y[row] = random.nextPoisson(infected);
            for (int step = 0; step < SUBSTEPS; step++) {
                double caught = 0.5 * susceptible * infected / 1000 / SUBSTEPS;
                susceptible -= caught;
                infected += caught - 0.2 * infected / SUBSTEPS;
            }
        }
        return y;
    }
}
