package org.costate.solvers.internal.trust;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.SeriesRows;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Outlier;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.tape.internal.graph.Lazy;

/**
 * Tests of what the standard errors assume: independent residuals of one size, with none wild. Each test raises a false
 * alarm in about one fit in a hundred or fewer, however many series there are. They read quantile residuals, which are
 * standard normal under any noise model that is right.
 */
final class ResidualChecks {

    /** For each test. {@code CoverageTable} measures how many good fits get any warning. */
    private static final double FALSE_ALARMS = 0.005;

    /** Fewer residuals show neither a correlation nor an outlier. */
    private static final int FEWEST_POINTS = 8;

    /** In shorter series {@link Whiteness} raises too many false alarms, and its bias adds up over many of them. */
    private static final int FEWEST_FOR_WHITENESS = 2 * Whiteness.LAGS;

    private static final int MOST_LAGS_SHOWN = 50;

    /** A correlation below this changes no standard error by a tenth, however sure it is. */
    private static final double LEAST_CORRELATION = 0.1;

    /** The same for a correlation at one lag alone. */
    private static final double LEAST_PATTERN = 0.2;

    /** Bounds the work of looking for patterns: points times lags. */
    private static final int MOST_PRODUCTS = 5_000_000;

    private final Formulation problem;
    private final List<SeriesRows> allSeries;
    private final double[] residuals;
    private final double freedomShare;

    /** Whether the residuals are no more than the error of computing them, so that they say nothing of any noise. */
    private final boolean exact;

    private final Lazy<Whiteness> whiteness = new Lazy<>(this::testWhiteness);
    private final Lazy<Map<String, Integer>> patterned = new Lazy<>(this::findPatterns);

    ResidualChecks(ScaledObjective scaled, double freedom) {
        Objective objective = scaled.unscaled();
        problem = scaled.problem();
        allSeries = problem.series();
        residuals = new double[problem.allPoints()];
        allSeries.forEach(points -> points.writeNormalResiduals(objective.model(), residuals));
        freedomShare = Math.max(0, freedom) / Math.max(1, problem.points());
        exact = Math.sqrt(objective.sumOfSquares())
                <= Vectors.clamp(100 * objective.accuracy(), 1e-12, 1e-6) * objective.signal();
    }

    /** Returns the residual of every point, held-out ones included. The array is shared. */
    double[] residuals() {
        return residuals;
    }

    /** Returns the autocorrelations of a series' fitted residuals from lag 0 on, as far as they mean anything. */
    double[] autocorrelation(SeriesRows points) {
        return points.fitted() > 2
                ? autocorrelation(points.fittedPart(residuals), Math.min(MOST_LAGS_SHOWN, points.fitted() / 3))
                : new double[0];
    }

    private static double[] autocorrelation(double[] values, int lags) {
        double mean = Arrays.stream(values).average().orElse(0);
        double[] centred = Arrays.stream(values).map(value -> value - mean).toArray();
        double squares = Vectors.dot(centred, centred);
        double[] correlations = new double[lags + 1];
        for (int lag = 0; lag <= lags; lag++) {
            double products = 0;
            for (int i = lag; i < centred.length; i++) {
                products += centred[i] * centred[i - lag];
            }
            correlations[lag] = products / squares;
        }
        return correlations;
    }

    Whiteness whiteness() {
        return whiteness.get();
    }

    private Whiteness testWhiteness() {
        Whiteness test = new Whiteness();
        for (SeriesRows points : allSeries) {
            if (!exact && points.fitted() >= FEWEST_FOR_WHITENESS) {
                test.add(
                        autocorrelation(pulls(points), Math.min(Whiteness.LAGS, points.fitted() / 3)), points.fitted());
            }
        }
        return test;
    }

    /** Tells whether any test shows that the residuals are not independent. */
    boolean showDependence() {
        return !correlated().isEmpty() || whiteness().fails() || !patterned().isEmpty();
    }

    /** Returns the series whose residuals follow each other, in time or in their rows, with the correlation at lag 1. */
    Map<String, Double> correlated() {
        Map<String, Double> found = new LinkedHashMap<>();
        for (SeriesRows points : allSeries) {
            if (!exact && points.fitted() >= FEWEST_POINTS) {
                double correlation = autocorrelation(pulls(points), 1)[1];
                if (correlation > LEAST_CORRELATION && isSure(correlation, points, 1)) {
                    found.put(points.series().name(), correlation);
                }
            }
        }
        return found;
    }

    /** Returns the series whose residuals resemble those some points earlier, though not the last, with that lag. */
    Map<String, Integer> patterned() {
        return patterned.get();
    }

    private Map<String, Integer> findPatterns() {
        Map<String, Integer> found = new LinkedHashMap<>();
        for (SeriesRows points : allSeries) {
            double[] pulls = pulls(points);
            int lags = Math.min(pulls.length / 4, MOST_PRODUCTS / Math.max(1, problem.points()));
            if (exact || lags < 2 || Math.abs(autocorrelation(pulls, 1)[1]) > LEAST_PATTERN) {
                continue;
            }
            double[] correlations = autocorrelation(pulls, lags);
            int lag = IntStream.rangeClosed(2, lags)
                    .reduce((a, b) -> correlations[b] > correlations[a] ? b : a)
                    .orElseThrow();
            if (correlations[lag] > LEAST_PATTERN && isSure(correlations[lag], points, lags)) {
                found.put(points.series().name(), lag);
            }
        }
        return found;
    }

    /** Under a robust loss, one wild point must not hide the correlation of the others. */
    private double[] pulls(SeriesRows points) {
        return Arrays.stream(points.fittedPart(residuals))
                .map(residual -> residual * problem.loss().weight(residual))
                .toArray();
    }

    private boolean isSure(double correlation, SeriesRows points, int lagsTried) {
        double freedom = points.fitted() - 2;
        double size = correlation * Math.sqrt(freedom / (1 - correlation * correlation));
        return Distributions.studentTail(size, freedom) < 2 * FALSE_ALARMS / allSeries.size() / lagsTried;
    }

    /** Compares each of the largest residuals with the smaller ones alone, so that outliers cannot mask each other. */
    List<Outlier> outliers(SeriesRows points) {
        double[] sizes =
                Arrays.stream(points.fittedPart(residuals)).map(Math::abs).toArray();
        double[] sorted = sizes.clone();
        Arrays.sort(sorted);
        int most = Math.max(1, sizes.length / 10);
        double squares = Vectors.dot(sorted, sorted, 0, Math.max(0, sizes.length - most));
        for (int count = most; count >= 1 && !exact && sizes.length >= FEWEST_POINTS; count--) {
            double least = sorted[sizes.length - count];
            double freedom = freedomShare * sizes.length - count;
            double deviation = Math.sqrt(squares / freedom);
            if (freedom >= 3
                    && deviation > 0
                    && least > 3 * deviation
                    && 2.0 * problem.points() * Distributions.studentTail(least / deviation, freedom) < FALSE_ALARMS) {
                return outliers(points.series().data(), sizes, least, deviation);
            }
            squares += least * least;
        }
        return List.of();
    }

    private static List<Outlier> outliers(Series data, double[] sizes, double least, double deviation) {
        return IntStream.range(0, sizes.length)
                .filter(i -> sizes[i] >= least)
                .mapToObj(i -> new Outlier(i, data.file(), data.lines()[i], sizes[i] / deviation))
                .sorted(Comparator.comparingDouble(Outlier::size).reversed())
                .toList();
    }

    /** Returns the series whose residuals are surely, and by much, of another size than assumed, with the ratio. */
    Map<String, Double> misjudged(double assumedVariance) {
        Map<String, Double> found = new LinkedHashMap<>();
        for (SeriesRows points : allSeries) {
            double freedom = freedomShare * points.fitted();
            double squares = Vectors.dot(residuals, residuals, points.first(), points.fittedEnd()) / assumedVariance;
            double ratio = Math.sqrt(squares / freedom);
            if (!exact
                    && freedom >= 3
                    && Double.isFinite(ratio)
                    && (ratio > 1.3 || ratio < 0.5)
                    && 2 * Distributions.chiSquaredTail(squares, freedom) < FALSE_ALARMS / allSeries.size()) {
                found.put(points.series().name(), ratio);
            }
        }
        return found;
    }
}
