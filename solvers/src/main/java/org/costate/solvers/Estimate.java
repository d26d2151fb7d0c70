package org.costate.solvers;

/**
 * What a fit says of one parameter, knot or report. A number that does not exist is NaN: there is no uncertainty for a
 * fit that did not converge, for what the data does not determine, or for a parameter at its bound.
 *
 * @param standardError the classical one, which takes the residuals as independent
 * @param lower95 the lower end of the 95% interval; negative infinity for an open end of a profile
 * @param upper95 the upper end; positive infinity for an open end of a profile
 * @param robustStandardError one that allows for correlated residuals, and is given only where they are
 * @param identifiable whether the data was found to determine it; see {@link Fit#isDiagnosed}
 * @param atBound whether it lies on a bound; for a report, whether all that it depends on does
 */
public record Estimate(
        String name,
        double value,
        double standardError,
        double lower95,
        double upper95,
        double robustStandardError,
        boolean identifiable,
        boolean atBound) {}
