package org.costate.results.internal.text;

import java.util.stream.DoubleStream;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/**
 * The 95% interval that people are shown: a profile's, or else the one on the log scale if the quantity is positive, or else
 * the classical one. An open end is infinite.
 */
public record ShownInterval(double lower, double upper, boolean isLogarithmic) {
    public static ShownInterval of(Estimate estimate, Fit fit) {
        double[] ends = fit.logInterval95(estimate.name());
        boolean profiled =
                fit.profiles().stream().anyMatch(profile -> profile.name().equals(estimate.name()));
        return profiled || Double.isNaN(ends[0])
                ? new ShownInterval(estimate.lower95(), estimate.upper95(), false)
                : new ShownInterval(ends[0], ends[1], true);
    }

    public boolean exists() {
        return !Double.isNaN(lower) || !Double.isNaN(upper);
    }

    /** Returns it with each end further from a value by a factor, on its own scale. */
    public ShownInterval widened(double value, double factor) {
        return isLogarithmic
                ? new ShownInterval(
                        value * Math.pow(lower / value, factor), value * Math.pow(upper / value, factor), true)
                : new ShownInterval(value + factor * (lower - value), value + factor * (upper - value), false);
    }

    /** Returns the error that sets the digits. A profile may be far narrower than a standard error that curvature inflates. */
    public double precision(double standardError) {
        return DoubleStream.of(standardError, (upper - lower) / 2)
                .filter(size -> size > 0 && Double.isFinite(size))
                .min()
                .orElse(Double.NaN);
    }

    /** Returns its ends, in a unit, with the digits of an estimate's row. */
    public String text(double value, double error, double unit) {
        return end(lower / unit, value, error) + " to " + end(upper / unit, value, error);
    }

    private String end(double number, double value, double error) {
        if (!Double.isFinite(number)) {
            return Double.isNaN(number) ? "unknown" : "open";
        }
        // An end that lies decades away has no more digits than the error has.
        return isLogarithmic && (number < error || number > value + 100 * error)
                ? Digits.significant(number, 2)
                : Digits.matching(number, value, error);
    }
}
