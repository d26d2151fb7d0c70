package org.costate.bench.solvers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.data.DataFiles;
import org.costate.solvers.Control;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.symbolic.Formulas;
import org.hipparchus.random.RandomDataGenerator;

/** Prints how often 95% intervals hold the truth under each noise model, over 1,000 simulated decays of 200 points a row. */
public final class NoiseCoverageTable {
    private static final int DATA_SETS = 1000;
    private static final int POINTS = 200;
    private static final double SPAN = 6;
    private static final double RATE = 0.5;
    private static final double FIRST = 40;
    private static final String DECAY = """
            parameter y0 = 25 in [0, inf]
            parameter k = 0.3 in [0, inf]PRIOR
            y' = -k*y
            y(0) = y0
            """;

    private final RandomDataGenerator random = new RandomDataGenerator(1);
    private final Path file;

    /**
     * One noise model.
     *
     * @param truth its own parameters, which start at twice their true values
     * @param draw gives a measurement from the model's value and the row's w
     * @param limit what lies below is censored
     */
    private record NoiseCase(String options, Map<String, Double> truth, DoubleBinaryOperator draw, double limit) {
        NoiseCase(String options, Map<String, Double> truth, DoubleUnaryOperator draw) {
            this(options, truth, (mean, w) -> draw.applyAsDouble(mean), Double.NEGATIVE_INFINITY);
        }

        NoiseCase below(double newLimit) {
            return new NoiseCase(options, truth, draw, newLimit);
        }
    }

    private NoiseCoverageTable(Path file) {
        this.file = file;
    }

    public static void main(String[] arguments) throws IOException {
        System.out.println("| Noise | Classical | Log scale | Fits with a warning |\n|---|---|---|---|");
        Path file = Files.createTempFile("decay", ".csv");
        try {
            NoiseCoverageTable table = new NoiseCoverageTable(file);
            List<NoiseCase> cases = table.cases();
            for (NoiseCase noise : cases) {
                table.row(noise, false);
            }
            table.row(new NoiseCase("sd 20", Map.of(), mean -> mean + 20 * table.random.nextGaussian()), true);
        } finally {
            Files.delete(file);
        }
    }

    private List<NoiseCase> cases() {
        Map<String, Double> one = Map.of("s", 1.0);
        Map<String, Double> fifth = Map.of("s", 0.2);
        NoiseCase normal = new NoiseCase("sd s", one, mean -> mean + random.nextGaussian());
        NoiseCase logNormal = new NoiseCase("log, sd s", fifth, mean -> mean * Math.exp(0.2 * random.nextGaussian()));
        NoiseCase laplace = new NoiseCase("laplace, scale s", one, mean -> mean + laplace());
        NoiseCase student = new NoiseCase("student 3, scale s", one, mean -> mean + student(3));
        NoiseCase poisson = new NoiseCase("poisson", Map.of(), random::nextPoisson);
        NoiseCase overdispersed = new NoiseCase(
                "negbinomial n", Map.of("n", 5.0), mean -> random.nextPoisson(random.nextGamma(5, mean / 5)));
        return List.of(
                normal,
                new NoiseCase(
                        "sd a + b*y",
                        Map.of("a", 0.5, "b", 0.1),
                        mean -> mean + (0.5 + 0.1 * mean) * random.nextGaussian()),
                new NoiseCase(
                        "sd w", Map.of(), (mean, w) -> mean + w * random.nextGaussian(), Double.NEGATIVE_INFINITY),
                logNormal,
                laplace,
                new NoiseCase("log, laplace, scale s", fifth, mean -> mean * Math.exp(0.2 * laplace())),
                student,
                new NoiseCase("student n, scale s", Map.of("s", 1.0, "n", 2.0), mean -> mean + student(2)),
                poisson,
                overdispersed,
                normal.below(5),
                logNormal.below(5),
                laplace.below(5),
                student.below(5),
                poisson.below(5),
                overdispersed.below(5));
    }

    private double laplace() {
        double above = random.nextExponential(1);
        return above - random.nextExponential(1);
    }

    private double student(double freedom) {
        return random.nextGaussian() / Math.sqrt(random.nextGamma(freedom / 2, 2 / freedom));
    }

    /** Under a prior the true rate is drawn from it, since that is what the interval then speaks of. */
    private void row(NoiseCase noise, boolean prior) throws IOException {
        StringBuilder text = new StringBuilder(DECAY.replace("PRIOR", prior ? ": prior lognormal(log(0.5), 0.1)" : ""));
        new TreeMap<>(noise.truth())
                .forEach((name, value) -> text.append("parameter " + name + " = " + 2 * value + " in [1e-4, 1e4]\n"));
        Model model = Formulas.compile(
                text + (noise.options().endsWith(" w") ? "input w\n" : "") + "observe y: " + noise.options());
        Coverage coverage = new Coverage(2);
        for (int set = 0; set < DATA_SETS; set++) {
            Map<String, Double> truth = new HashMap<>(noise.truth());
            double rate = prior ? RATE * Math.exp(0.1 * random.nextGaussian()) : RATE;
            truth.putAll(Map.of("y0", FIRST, "k", rate));
            Files.writeString(file, rows(noise, rate));
            Control control = Control.defaults().withThreads(1);
            Fit fit = MethodTable.requireConverged(
                    new LevenbergMarquardt().solve(Problem.of(model, DataFiles.read(file)), control));

            coverage.add(fit);
            truth.forEach((name, value) -> {
                Estimate classical = fit.estimate(name);

                double[] onLogScale = fit.logInterval95(name);
                coverage.add(0, name, classical.lower95(), value, classical.upper95());
                coverage.add(1, name, onLogScale[0], value, onLogScale[1]);
            });
        }
        System.out.println("| `" + noise.options() + "`" + (noise.limit() > 0 ? ", censored" : "")
                + (prior ? ", with a prior" : "") + " | "
                + String.join(" | ", coverage.range(0), coverage.range(1), coverage.warned())
                + " |");
    }

    /** Two replicates at each instant, whose w differ. */
    private String rows(NoiseCase noise, double rate) {
        StringBuilder rows = new StringBuilder("t,w,y\n");
        for (int i = 0; i < POINTS; i++) {
            double t = SPAN * (i - i % 2) / POINTS;
            double w = 0.5 + i % 2;
            double y = noise.draw().applyAsDouble(FIRST * Math.exp(-rate * t), w);
            rows.append(t + "," + w + "," + (y < noise.limit() ? "<" + noise.limit() : String.valueOf(y)) + "\n");
        }
        return rows.toString();
    }
}
