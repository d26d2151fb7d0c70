package org.costate.solvers.internal.trust;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.SeriesRows;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Estimate;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.ScaledObjective;

/** Standard errors, intervals and bands, for any quantity whose gradient is known.  */
final class Uncertainty {
    private final ScaledObjective objective;
    private final Information information;
    private final NoiseEstimate noise;
    private final boolean[] atBound;
    private final boolean correlated;
    private final Allowance allowance;

    /** NaN where the point is no optimum, since errors there would be about the wrong thing. */
    private final double deviation;

    Uncertainty(
            ScaledObjective objective,
            Information information,
            NoiseEstimate noise,
            boolean converged,
            Allowance allowance) {
        this.allowance = allowance;
        this.objective = objective;
        this.information = information;
        this.noise = noise;
        this.atBound = information.atBound();
        deviation = converged && Double.isFinite(noise.quantile()) ? Math.sqrt(noise.variance()) : Double.NaN;
        correlated = converged
                && !new ResidualChecks(objective, noise.freedom()).correlated().isEmpty();
    }

    Estimate unknown(int j) {
        Parameter unknown = objective.problem().unknowns().get(j);
        double[] gradient = unit(j);
        boolean determined = information.determines(j);
        double error = determined && !atBound[j] ? standardError(gradient) : Double.NaN;
        return new Estimate(
                unknown.name(),
                unknown.start(),
                error,
                Math.max(unknown.lower(), unknown.start() - noise.quantile() * error),
                Math.min(unknown.upper(), unknown.start() + noise.quantile() * error),
                Double.isNaN(error) || objective.problem().isKnot(j) ? Double.NaN : robustError(gradient),
                determined,
                atBound[j]);
    }

    Estimate report(ResidualSource.ReportValue report) {
        double[] gradient = Arrays.stream(objective.problem().freePositions())
                .mapToDouble(k -> report.gradient()[k])
                .toArray();
        boolean varies = IntStream.range(0, gradient.length).anyMatch(j -> gradient[j] != 0 && !atBound[j]);
        boolean held = !varies && Arrays.stream(gradient).anyMatch(slope -> slope != 0);
        boolean finite = Double.isFinite(report.value()) && Double.isFinite(Vectors.norm(gradient));
        boolean determined = finite && information.determines(gradient);
        double error = determined && varies ? standardError(gradient) : Double.NaN;
        return new Estimate(
                report.name(),
                report.value(),
                error,
                report.value() - noise.quantile() * error,
                report.value() + noise.quantile() * error,
                Double.isNaN(error) ? Double.NaN : robustError(gradient),
                determined,
                held);
    }

    private double[] unit(int j) {
        double[] gradient = new double[atBound.length];
        gradient[j] = 1;
        return gradient;
    }

    private double standardError(double[] gradient) {
        return deviation * Vectors.norm(information.loadings(gradient));
    }

    double correlation(int first, int second) {
        double products = 0;
        double firstSquares = 0;
        double secondSquares = 0;
        for (double[] column : information.factor()) {
            products += column[first] * column[second];
            firstSquares += column[first] * column[first];
            secondSquares += column[second] * column[second];
        }
        return first == second
                ? 1
                : Vectors.clamp(products / Math.sqrt(firstSquares) / Math.sqrt(secondSquares), -1, 1);
    }

    private double robustError(double[] gradient) {
        return correlated
                ? allowance.spend(() -> spreadOfSum(errorTerms(gradient))).orElse(Double.NaN)
                : Double.NaN;
    }

    /** To first order the error of an estimate is a sum with one term for each point; this is that sum's spread. */
    private double spreadOfSum(double[] terms) {
        // Series measured together share their disturbances, so they count as one.
        Map<Occasions, double[]> sums = new LinkedHashMap<>();
        for (SeriesRows points : objective.problem().series()) {
            Occasions when = new Occasions(
                    points.series().experiment(),
                    DoubleBuffer.wrap(points.series().data().times()));
            Vectors.addScaled(
                    sums.computeIfAbsent(when, key -> new double[points.fitted()]), 1, points.fittedPart(terms));
        }
        double variance =
                sums.values().stream().mapToDouble(NeweyWest::varianceOfSum).sum();
        return Math.sqrt(variance * objective.problem().points() / noise.freedom());
    }

    /** When a series was measured. A buffer, unlike an array, is compared by its content. */
    private record Occasions(int experiment, DoubleBuffer times) {}

    private synchronized double[] errorTerms(double[] gradient) {
        double[] loadings = information.loadings(gradient);
        double[] direction = new double[gradient.length];
        for (int k = 0; k < loadings.length; k++) {
            Vectors.addScaled(direction, loadings[k], information.factor()[k]);
        }
        double[] terms = objective.unscaled().pointSlopes(direction);
        Vectors.scale(terms, 1 / noise.curvature());
        return terms;
    }

    /** Returns for each row the half-width of the 95% band of the model's value, in the unit of the residuals. */
    synchronized double[] band() {
        double[] widths = new double[objective.rows()];
        double[] change = new double[objective.rows()];
        for (double[] column : information.factor()) {
            objective.unscaled().multiplyModel(column, change);
            for (int i = 0; i < widths.length; i++) {
                widths[i] += change[i] * change[i];
            }
        }
        Arrays.setAll(widths, i -> noise.quantile() * deviation * Math.sqrt(widths[i]));
        return widths;
    }
}
