package org.costate.thermal.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.core.Problem;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.SeriesRows;
import org.costate.solvers.Control;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.solvers.internal.trust.Whiteness;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison asks of a fit beside its BIC.
 *
 * @param holdoutRmse the error of a simulation on the end of the data, after a fit to the rest
 * @param whiteness the p-value of the Ljung-Box test that the residuals are uncorrelated
 * @param white whether they pass that test, or their correlations are negligible
 * @param undetermined the capacities, resistances and lags whose standard error exceeds half their value
 */
public record Adequacy(double holdoutRmse, double whiteness, boolean white, List<String> undetermined) {

    /** In the logarithm of the likelihood: what moving by a thousandth of a standard error gains. */
    private static final double LEAST_GAIN = 5e-7;

    private static final Set<String> STRUCTURAL_UNITS =
            Set.of(Quantity.CAPACITY.unit(), Quantity.RESISTANCE.unit(), Quantity.LAG.unit());

    public static Adequacy of(Fit fit, Map<String, String> units, double holdout, Control control) {
        Whiteness test = new Whiteness();
        fit.series().forEach(series -> test.add(series.autocorrelation(), series.fittedPoints()));
        List<String> undetermined = fit.parameters().stream()
                .filter(estimate ->
                        fit.converged() && STRUCTURAL_UNITS.contains(units.getOrDefault(estimate.name(), "")))
                .filter(estimate -> !(estimate.standardError() <= estimate.value() / 2))
                .map(Estimate::name)
                .toList();

        return new Adequacy(holdoutRmse(fit, holdout, control), test.chance(), test.passes(), undetermined);
    }

    /** Returns null if it is stopped. A fit from the optimum of all the data needs no tests of its minimum, nor its last digits. */
    private static @Nullable Fit refit(Problem problem, Control control) {
        if (!Formulation.behind(problem).isLikelihood()) {
            Fit fit = new LevenbergMarquardt().solve(problem, control);
            return fit.status().isInterrupted() ? null : fit;
        }
        Deadline deadline = new Deadline(control);
        Descent descent = Descent.of(problem, Map.of(), deadline, LEAST_GAIN);
        return descent == null || deadline.hasPassed() ? null : descent.fit();
    }

    /** A filter would see the held-out measurements one step later, so even a stochastic network is run without it. */
    private static double holdoutRmse(Fit fit, double holdout, Control control) {
        Fit partial = refit(fit.problem().withHoldout(holdout), control);
        if (partial == null) {
            return Double.NaN;
        }
        Formulation problem = Formulation.behind(partial.problem());
        ResidualSource source = ForwardingSource.find(problem.source(), ModelResidualSource.class)
                .orElseThrow();
        Residuals simulation = source.newResiduals(new int[0]);
        simulation.evaluate(problem.expand(problem.start()), EvaluationOptions.DEFAULTS);
        double squares = 0;
        int count = 0;
        for (SeriesRows points : problem.series()) {
            double[] measured = points.series().data().values();
            for (int row = points.fittedEnd(); row < points.end(); row++, count++) {
                double error = simulation.predictions()[row] - measured[row - points.first()];
                squares += error * error;
            }
        }
        return Math.sqrt(squares / count);
    }
}
