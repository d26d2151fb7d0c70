package org.costate.thermal.internal;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.LevenbergMarquardt;
import org.costate.solvers.SeriesFit;
import org.costate.solvers.internal.trust.Whiteness;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison asks of a fit beside its BIC.
 *
 * @param holdoutRmse the error of a simulation on the end of the data, after a fit to the rest
 * @param oneStepRmse that of predicting each of those measurements from all before it
 * @param whiteness the p-value of the Ljung-Box test that the residuals are uncorrelated
 * @param white whether they pass that test, or their correlations are negligible
 */
public record Adequacy(double holdoutRmse, double oneStepRmse, double whiteness, boolean white) {

    /** In the logarithm of the likelihood: what moving by a thousandth of a standard error gains. */
    private static final double LEAST_GAIN = 5e-7;

    public static Adequacy of(Fit fit, double holdout, Control control) {
        Whiteness test = new Whiteness();
        fit.series().forEach(series -> test.add(series.autocorrelation(), series.fittedPoints()));
        Fit partial = refit(fit.problem().withHoldout(holdout), control);
        return new Adequacy(
                pooled(partial, SeriesFit::holdoutFreeRunRmse),
                pooled(partial, SeriesFit::holdoutRmse),
                test.chance(),
                test.passes());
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

    /** Returns the root mean square of an error over the held-out points of all series. */
    private static double pooled(@Nullable Fit partial, ToDoubleFunction<SeriesFit> error) {
        double squares = 0;
        int count = 0;
        for (SeriesFit series : partial == null ? List.<SeriesFit>of() : partial.series()) {
            int held = series.times().length - series.fittedPoints();
            squares += held == 0 ? 0 : held * Math.pow(error.applyAsDouble(series), 2);
            count += held;
        }
        return Math.sqrt(squares / count);
    }
}
