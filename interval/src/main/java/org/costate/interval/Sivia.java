package org.costate.interval;

import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.interval.internal.search.SearchBudget;
import org.costate.interval.internal.search.SetInversion;
import org.jspecify.annotations.Nullable;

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
    private final @Nullable Precision precision;
    private final int outliers;
    private final Integration integration;
    private final Limits limits;

    /** Creates a search with the usual precision, which tolerates no outlier. */
    public Sivia() {
        this(null, 0, Integration.defaults(), Limits.defaults());
    }

    private Sivia(@Nullable Precision precision, int outliers, Integration integration, Limits limits) {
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
     * Paves the set within the ranges of the model's unknowns. The usual precision is 1% of each range.
     *
     * @throws InputException if an unknown has no finite range, or a measured series no {@code within}
     */
    public Inversion invert(Model model, Dataset data) {
        return new SetInversion(model, data, precision, outliers, integration).pave(limits);
    }

    /**
     * Seeks only the smallest box around the set, which takes far fewer boxes. It ends when each face of the paving's
     * {@link Paving#outerHull} is within the precision of a point that agrees. A share is here one of the hull's own
     * width, and the usual one is 2%.
     *
     * @throws InputException if an unknown has no finite range, or a measured series no {@code within}
     */
    public Inversion hull(Model model, Dataset data) {
        SetInversion inversion = new SetInversion(model, data, precision, outliers, integration);
        SearchBudget budget = new SearchBudget(limits);
        return inversion.hull(budget, budget.rounds(() -> inversion.newProbe(budget)));
    }
}
