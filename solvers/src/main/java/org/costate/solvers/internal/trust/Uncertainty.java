package org.costate.solvers.internal.trust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Names;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Estimate;
import org.costate.solvers.internal.search.Landscape;

/** Standard errors, intervals and bands, for any quantity whose gradient is known.  */
final class Uncertainty {
    private final Landscape landscape;
    private final Information information;
    private final Noise noise;
    private final boolean[] atBound;
    private final boolean correlated;

    /** NaN where the point is no optimum, since errors there would be about the wrong thing. */
    private final double deviation;

    Uncertainty(Landscape landscape, Information information, Noise noise, boolean converged) {
        this.landscape = landscape;
        this.information = information;
        this.noise = noise;
        this.atBound = information.atBound();
        deviation = converged && Double.isFinite(noise.quantile()) ? Math.sqrt(noise.variance()) : Double.NaN;
        correlated = converged
                && !new ResidualChecks(landscape, noise.freedom()).correlated().isEmpty();
    }

    Estimate unknown(int j) {
        Parameter unknown = landscape.problem().unknowns().get(j);
        double[] gradient = unit(j);
        boolean determined = !information.hasNoEffect(j) && information.determines(gradient);
        double error = determined && !atBound[j] ? standardError(gradient) : Double.NaN;
        return new Estimate(
                unknown.name(),
                unknown.start(),
                error,
                Math.max(unknown.lower(), unknown.start() - noise.quantile() * error),
                Math.min(unknown.upper(), unknown.start() + noise.quantile() * error),
                Double.isNaN(error) || landscape.problem().isKnot(j) ? Double.NaN : robustError(gradient),
                determined,
                atBound[j]);
    }

    Estimate report(ResidualSource.ReportValue report) {
        double[] gradient = Arrays.stream(landscape.problem().freePositions())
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
        List<Stretch> stretches = new ArrayList<>(Stretch.of(landscape.problem()));
        double variance = 0;
        while (!stretches.isEmpty()) {
            Stretch leader = stretches.get(0);
            double[] sum = new double[leader.fitted()];
            // Series measured together share their disturbances, so they count as one.
            List<Stretch> together = stretches.stream()
                    .filter(other -> areSimultaneous(leader, other))
                    .toList();
            together.forEach(other -> Vectors.addScaled(sum, 1, other.fittedPart(terms)));
            stretches.removeAll(together);
            variance += NeweyWest.varianceOfSum(sum);
        }
        return Math.sqrt(variance * landscape.problem().points() / noise.freedom());
    }

    private static boolean areSimultaneous(Stretch one, Stretch other) {
        return Names.experiment(one.series().name())
                        .equals(Names.experiment(other.series().name()))
                && Arrays.equals(
                        one.series().data().times(), other.series().data().times());
    }

    private synchronized double[] errorTerms(double[] gradient) {
        double[] loadings = information.loadings(gradient);
        double[] direction = new double[gradient.length];
        for (int k = 0; k < loadings.length; k++) {
            Vectors.addScaled(direction, loadings[k], information.factor()[k]);
        }
        Objective objective = landscape.objective();
        double[] terms = new double[objective.rows()];
        objective.multiply(direction, terms);
        double[] residuals = objective.model().values();
        int count =
                landscape.problem().source().estimatesDeviations() ? objective.modelRows() / 2 : objective.modelRows();
        for (int i = 0; i < count; i++) {
            terms[i] *= landscape.problem().loss().weight(residuals[i]) * residuals[i] / noise.curvature();
            if (count < objective.modelRows()) {
                terms[i] += terms[count + i] * objective.residuals()[count + i];
            }
        }
        return terms;
    }

    /** Returns for each row the half-width of the 95% band of the model's value, in the unit of the residuals. */
    synchronized double[] band() {
        double[] widths = new double[landscape.rows()];
        double[] change = new double[landscape.rows()];
        for (double[] column : information.factor()) {
            landscape.objective().multiplyUnweighted(column, change);
            for (int i = 0; i < widths.length; i++) {
                widths[i] += change[i] * change[i];
            }
        }
        Arrays.setAll(widths, i -> noise.quantile() * deviation * Math.sqrt(widths[i]));
        return widths;
    }
}
