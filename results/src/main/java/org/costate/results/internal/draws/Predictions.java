package org.costate.results.internal.draws;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.costate.core.internal.model.NoiseModel;
import org.costate.estimation.internal.noise.CountNoise;
import org.costate.estimation.internal.noise.Datum;
import org.costate.estimation.internal.noise.NoiseDistribution;
import org.costate.estimation.internal.noise.NoiseQuantiles;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.SeriesRows;
import org.costate.solvers.internal.posterior.ChainStatistics;
import org.costate.solvers.internal.posterior.Draws;

/** What a posterior predicts at each of its measurements: the model's value, and a new measurement, for many draws. */
public final class Predictions {
    private static final int MOST_RUNS = 1000;

    /** Long data takes fewer runs, down to the least that leaves one in each tail, so as to keep about so many values. */
    private static final int MOST_VALUES = 4_000_000;

    private static final int LEAST_RUNS = 40;

    /** Multiples of the golden ratio spread evenly over the probabilities, and in no step with the draws. */
    private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

    /** For each point of a series: the middle 95% of the model's values with their median, and of new measurements. */
    public record Quantiles(
            double[] lower, double[] median, double[] upper, double[] noisyLower, double[] noisyUpper) {}

    /** By point, and then by run. */
    private final double[][] values;

    private final double[][] noisy;

    public Predictions(Draws draws) {
        Formulation problem = draws.problem();
        int runs =
                Math.max(LEAST_RUNS, Math.min(Math.min(MOST_RUNS, draws.total()), MOST_VALUES / problem.allPoints()));
        values = new double[problem.allPoints()][runs];
        noisy = new double[problem.allPoints()][runs];
        Residuals model = problem.source().newResiduals(problem.freePositions());
        for (int run = 0; run < runs; run++) {
            int draw = (int) ((long) run * draws.total() / runs);
            double[] point = draws.chains().get(draw / draws.length()).values()[draw % draws.length()];
            model.evaluate(problem.expand(point), EvaluationOptions.DEFAULTS);
            for (SeriesRows rows : problem.series()) {
                record(rows, model, run);
            }
        }
        Arrays.stream(values).forEach(Arrays::sort);
        Arrays.stream(noisy).forEach(Arrays::sort);
    }

    /** All points of a run take the same quantile of their noise, which makes the bands' edges smooth. */
    private void record(SeriesRows rows, Residuals model, int run) {
        double probability = (0.5 + run * GOLDEN) % 1;
        Map<Double, Double> byShape = new HashMap<>();
        for (int row = rows.first(); row < rows.end(); row++) {
            Datum point = rows.datum(model, row);
            values[row][run] = point.predicted();
            if (rows.series().noise() instanceof CountNoise) {
                noisy[row][run] = NoiseQuantiles.count(probability, point.predicted(), point.shape());
            } else {
                double noise = point.scale()
                        * byShape.computeIfAbsent(
                                point.shape(), shape -> NoiseQuantiles.standard(kind(rows), probability, shape));
                noisy[row][run] =
                        rows.series().logarithmic() ? point.predicted() * Math.exp(noise) : point.predicted() + noise;
            }
        }
    }

    private static NoiseModel.Kind kind(SeriesRows rows) {
        NoiseDistribution noise = rows.series().noise();
        return noise.hasKink()
                ? NoiseModel.Kind.LAPLACE
                : noise.hasHeavyTails() ? NoiseModel.Kind.STUDENT : NoiseModel.Kind.NORMAL;
    }

    public Quantiles of(SeriesRows rows) {
        return new Quantiles(
                quantiles(values, rows, 0.025),
                quantiles(values, rows, 0.5),
                quantiles(values, rows, 0.975),
                quantiles(noisy, rows, 0.025),
                quantiles(noisy, rows, 0.975));
    }

    private static double[] quantiles(double[][] sorted, SeriesRows rows, double probability) {
        return Arrays.stream(sorted, rows.first(), rows.end())
                .mapToDouble(ofPoint -> ChainStatistics.quantile(ofPoint, probability))
                .toArray();
    }
}
