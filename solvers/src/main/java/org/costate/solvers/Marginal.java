package org.costate.solvers;

/**
 * What the draws of all chains say of one parameter, knot or report. A number that does not exist is NaN, as are the last
 * three of a report that never changes.
 *
 * @param lower95 the 2.5% quantile
 * @param upper95 the 97.5% quantile
 * @param ess how many independent draws would give the centre as precisely: the bulk effective sample size
 * @param essTail the same for the 5% and 95% quantiles, whichever is less
 * @param rHat the rank-normalized split R-hat, which is 1 for chains that agree
 */
public record Marginal(
        String name,
        double mean,
        double sd,
        double median,
        double lower95,
        double upper95,
        double ess,
        double essTail,
        double rHat) {}
