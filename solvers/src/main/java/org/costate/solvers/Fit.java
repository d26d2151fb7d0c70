package org.costate.solvers;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.core.Problem;
import org.costate.core.Scheme;
import org.costate.core.StepCounts;
import org.costate.core.Warning;

/**
 * The best point that a solver found, and how far to trust it. Check {@link #converged} and {@link #warnings} before
 * using the numbers. A number that does not exist is NaN. Do not implement this interface.
 *
 * <p>What needs the residuals or the Jacobian is computed when it is first asked for, by running the model once more.
 * Under a time limit that may take the time that the search left, and what does not get done is NaN. A fit is safe to
 * share between threads.
 */
public interface Fit {
    /** Returns why the solver stopped. */
    Status status();

    /** Tells whether the point passed the test of optimality. */
    default boolean converged() {
        return status() == Status.CONVERGED;
    }

    /** Returns the same in words, with the value that decided it and its threshold. */
    String message();

    /** Returns the method, by the name that the command has for it. */
    String method();

    /** Returns the scheme that stepped the model; empty if it has no state. */
    Optional<Scheme> scheme();

    /** Returns the work of one run of all experiments at the fitted values; all 0 for a black box. */
    default StepCounts counts() {
        throw new UnsupportedOperationException("this fit does not come from a solver");
    }

    /** Returns the problem, with its starts at the fitted values and its automatic penalty weights chosen. */
    Problem problem();

    /** Returns the fitted value of every unknown, knots included, by name. This runs no diagnosis. */
    Map<String, Double> values();

    /**
     * Returns a parameter, a knot or a report.
     *
     * @throws org.costate.core.InputException if nothing has this name
     */
    Estimate estimate(String name);

    /**
     * Returns the two ends of the 95% interval of a positive quantity, taken on the log scale from its classical error, and
     * cut at its bounds. They are NaN if it has no error, or may be 0 or less. An open upper end is infinite.
     *
     * @throws org.costate.core.InputException if no parameter, knot or report has this name
     */
    default double[] logInterval95(String name) {
        return new double[] {Double.NaN, Double.NaN};
    }

    /** Returns the parameters, without the knots of functions. */
    List<Estimate> parameters();

    /** Returns the quantities derived from the parameters. */
    List<Estimate> reports();

    /** Returns the unknown functions of time. */
    List<FunctionEstimate> functions();

    /** Returns the correlation of the errors of two unknowns; NaN if either has no standard error. */
    double correlation(String first, String second);

    /**
     * Returns the covariance matrix of the classical errors in natural units, as a new array whose rows and columns are in
     * the order of {@link Problem#unknowns}. Those of an unknown that has no standard error are NaN.
     */
    default double[][] covariance() {
        List<Estimate> unknowns = values().keySet().stream().map(this::estimate).toList();
        double[][] covariance = new double[unknowns.size()][unknowns.size()];
        for (int i = 0; i < covariance.length; i++) {
            for (int j = 0; j <= i; j++) {
                Estimate row = unknowns.get(i);
                Estimate column = unknowns.get(j);
                covariance[i][j] =
                        row.standardError() * column.standardError() * correlation(row.name(), column.name());
                covariance[j][i] = covariance[i][j];
            }
        }
        return covariance;
    }

    /** Tells whether identifiability was examined. It is not after an interruption, past the time limit, or with over 600 unknowns. */
    boolean isDiagnosed();

    /** Returns what the user should know before trusting the numbers. */
    List<Warning> warnings();

    /** Returns each observed series beside the model. */
    List<SeriesFit> series();

    /** Returns the cost, as {@link Problem#cost} defines it. */
    double cost();

    /** Returns the sum of the squared residuals of the fitted points, whatever the loss. */
    double sumOfSquares();

    /** Returns the negative log-likelihood of the fitted measurements under the stated noise, constants included. */
    double negativeLogLikelihood();

    /** Returns the logarithm of the priors' density in natural units, each normalized within its bounds; 0 with no prior. */
    default double logPrior() {
        return 0;
    }

    /** Returns Akaike's information criterion; NaN under a robust loss. Of two fits to one dataset, prefer the lower. */
    double aic();

    /** Returns the Bayesian information criterion, which charges more for each unknown. */
    double bic();

    /** Returns the points less the unknowns that the data determines; penalized knots count for less than one. */
    double degreesOfFreedom();

    /** Returns the number of iterations and generations, over all starts. */
    int iterations();

    /** Returns the lowest cost so far, at the start and after each iteration. */
    double[] history();

    /** Returns the work that the search took. */
    Effort effort();

    /** Returns where the starts of a {@link Multistart} ended, the best first; empty for other solvers. */
    List<Optimum> optima();

    /** Returns the profiles behind the intervals; empty unless {@link ProfileLikelihood} made this fit. */
    List<Profile> profiles();
}
