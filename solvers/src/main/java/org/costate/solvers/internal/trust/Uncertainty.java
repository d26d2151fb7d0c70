package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.SeriesRows;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Estimate;
import org.costate.solvers.internal.search.ScaledObjective;

/** Standard errors, intervals and bands, for any quantity whose gradient is known.  */
final class Uncertainty {
    private final ScaledObjective objective;
    private final Information information;
    private final NoiseEstimate noise;
    private final boolean[] atBound;
    private final boolean correlated;

    /** NaN where the point is no optimum, since errors there would be about the wrong thing. */
    private final double deviation;

    Uncertainty(ScaledObjective objective, Information information, NoiseEstimate noise, boolean converged) {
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
        boolean determined = !information.hasNoEffect(j) && information.determines(gradient);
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

    /** To first order the error of an estimate is a sum with one term for each point; this is that sum's spread. */
    private double robustError(double[] gradient) {
        if (!correlated) {
            return Double.NaN;
        }
        double[] terms = errorTerms(gradient);
        List<SeriesRows> allSeries = new ArrayList<>(objective.problem().series());
        double variance = 0;
        while (!allSeries.isEmpty()) {
            SeriesRows leader = allSeries.get(0);
            double[] sum = new double[leader.fitted()];
            // Series measured together share their disturbances, so they count as one.
            List<SeriesRows> together = allSeries.stream()
                    .filter(other -> areSimultaneous(leader, other))
                    .toList();
            together.forEach(other -> Vectors.addScaled(sum, 1, other.fittedPart(terms)));
            allSeries.removeAll(together);
            variance += NeweyWest.varianceOfSum(sum);
        }
        return Math.sqrt(variance * objective.problem().points() / noise.freedom());
    }

    private static boolean areSimultaneous(SeriesRows one, SeriesRows other) {
        return one.series().experiment() == other.series().experiment()
                && Arrays.equals(
                        one.series().data().times(), other.series().data().times());
    }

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
