package org.costate.solvers.internal.trust;

import org.hipparchus.special.Gamma;

/** Ljung and Box's test that residuals are white noise, over many lags and all series at once. */
public final class Whiteness {
    /** The autocorrelations that are tested: a day of hourly data. */
    static final int LAGS = 24;

    private static final double SIGNIFICANCE = 0.01;

    /** Long data fails the test on correlations far too weak to change an interval. */
    private static final double NEGLIGIBLE_CORRELATION = 0.05;

    private double statistic;
    private double strongest;
    private int freedom;

    /** Adds a series, given its autocorrelations from lag 0 on. */
    public void add(double[] correlations, double points) {
        for (int lag = 1; lag < Math.min(correlations.length, LAGS + 1); lag++, freedom++) {
            statistic += points * (points + 2) * correlations[lag] * correlations[lag] / (points - lag);
            strongest = Math.max(strongest, Math.abs(correlations[lag]));
        }
    }

    /** Returns the chance that white noise looks as correlated; NaN if there is nothing to test. */
    public double chance() {
        return freedom > 0 && Double.isFinite(statistic)
                ? Gamma.regularizedGammaQ(freedom / 2.0, statistic / 2)
                : Double.NaN;
    }

    /** Tells whether the residuals pass, or their correlations are negligible. */
    public boolean passes() {
        return chance() >= SIGNIFICANCE || (freedom > 0 && strongest < NEGLIGIBLE_CORRELATION);
    }

    boolean fails() {
        return !Double.isNaN(chance()) && !passes();
    }
}
