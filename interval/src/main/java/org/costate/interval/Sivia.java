package org.costate.interval;

import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.interval.internal.search.SetInversion;

/**
 * Finds all values of a model's parameters that agree with the data, by set inversion: it halves their ranges until each
 * box is proved to agree, is proved not to, or is narrower than the precision.
 *
 * <pre>{@code
 * Inversion result = new Sivia().withPrecision(Precision.percent(0.5)).invert(model, data);
 * Interval k = result.paving().outerHull().side("k");
 * }</pre>
 *
 * <p>With uncertain constants, an inner box agrees for all their values, and a rejected one for none.
 */
public final class Sivia {
    private final Precision precision;
    private final int outliers;
    private final Integration integration;
    private final Limits limits;

    /** Creates a search to 1% of each range that tolerates no outlier. */
    public Sivia() {
        this(Precision.percent(1), 0, Integration.defaults(), Limits.defaults());
    }

    private Sivia(Precision precision, int outliers, Integration integration, Limits limits) {
        this.precision = precision;
        this.outliers = outliers;
        this.integration = integration;
        this.limits = limits;
    }

    /** Returns this search with another precision. */
    public Sivia withPrecision(Precision newPrecision) {
        return new Sivia(newPrecision, outliers, integration, limits);
    }

    /** Returns this search, in which a solution may disagree with up to so many measured values. */
    public Sivia withOutliers(int count) {
        if (count < 0) {
            throw new InputException("the number of outliers is " + count + "; give 0 or more");
        }
        return new Sivia(precision, count, integration, limits);
    }

    /** Returns this search with another way to integrate. */
    public Sivia withIntegration(Integration newIntegration) {
        return new Sivia(precision, outliers, newIntegration, limits);
    }

    /** Returns this search with other limits. */
    public Sivia withLimits(Limits newLimits) {
        return new Sivia(precision, outliers, integration, newLimits);
    }

    /**
     * Searches the ranges of the model's unknowns.
     *
     * @throws InputException if an unknown has no finite range, or a measured series no {@code within}
     */
    public Inversion invert(Model model, Dataset data) {
        SetInversion inversion = new SetInversion(model, data, precision, outliers, integration);
        return inversion.conclude(inversion.search(0, 0, limits));
    }
}
