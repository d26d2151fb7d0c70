package org.costate.solvers.internal.trust;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Objective;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.Estimate;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.tape.internal.graph.Lazy;

/** Standard errors, intervals and bands, for any quantity whose gradient is known.  */
final class Uncertainty {
    private final ScaledObjective objective;
    private final Information information;
    private final NoiseEstimate noise;
    private final boolean[] atBound;
    private final boolean correlated;
    private final Allowance allowance;
    private final Lazy<RobustErrors> robust;

    /** NaN where the point is no optimum, since errors there would be about the wrong thing. */
    private final double deviation;

    Uncertainty(
            ScaledObjective objective,
            Information information,
            NoiseEstimate noise,
            boolean converged,
            ResidualChecks checks,
            Allowance allowance) {
        this.allowance = allowance;
        this.objective = objective;
        this.information = information;
        this.noise = noise;
        this.atBound = information.atBound();
        deviation = converged && Double.isFinite(noise.quantile()) ? Math.sqrt(noise.variance()) : Double.NaN;
        correlated = converged && checks.showDependence();
        robust = new Lazy<>(() -> new RobustErrors(objective.unscaled(), information.factor()));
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

    private double[] gradient(ResidualSource.ReportValue report) {
        return Arrays.stream(objective.problem().freePositions())
                .mapToDouble(k -> report.gradient()[k])
                .toArray();
    }

    /** Returns the least costly move that would bring a report to 0 if it were linear. */
    double[] moveToZero(ResidualSource.ReportValue report) {
        double[] move = covarianceTimes(gradient(report));
        Vectors.scale(move, -report.value() / Vectors.dot(move, gradient(report)));
        return move;
    }

    Estimate report(ResidualSource.ReportValue report) {
        double[] gradient = gradient(report);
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

    Optional<ParameterErrors> errors() {
        List<double[]> factor = Arrays.stream(information.factor())
                .map(column ->
                        Arrays.stream(column).map(entry -> deviation * entry).toArray())
                .toList();
        List<String> names =
                objective.problem().unknowns().stream().map(Parameter::name).toList();
        return Double.isNaN(deviation)
                ? Optional.empty()
                : Optional.of(
                        new ParameterErrors(names, factor, information.unseenMoves(), noise.quantile(), deviation));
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
        return correlated ? allowance.spend(() -> sandwich(gradient)).orElse(Double.NaN) : Double.NaN;
    }

    /**
     * What penalties and priors leave open counts as it does in the classical error. The result is no less than that error:
     * correlated residuals are as often a flaw of the model as noise, and that is no reason to trust an estimate more.
     */
    private synchronized double sandwich(double[] gradient) {
        Objective cost = objective.unscaled();
        double[] direction = covarianceTimes(gradient);
        double variance = robust.get().variance(information.loadings(gradient))
                        / (noise.curvature() * noise.curvature())
                + noise.variance()
                        * (cost.penaltyCurvature(direction) + cost.priors().curvature(direction));
        return Math.max(Math.sqrt(variance), standardError(gradient));
    }

    /** Returns (JᵀJ)⁻¹ times a gradient. */
    private double[] covarianceTimes(double[] gradient) {
        double[] loadings = information.loadings(gradient);
        double[] direction = new double[gradient.length];
        for (int k = 0; k < loadings.length; k++) {
            Vectors.addScaled(direction, loadings[k], information.factor()[k]);
        }
        return direction;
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
