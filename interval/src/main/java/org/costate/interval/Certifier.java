package org.costate.interval;

import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.interval.internal.minimum.Minimization;
import org.costate.interval.internal.search.SearchBudget;

/**
 * Finds the global minimum of a fit's cost within the ranges of the unknowns, with proof. The cost is that of
 * {@link org.costate.core.Problem#of} under normal noise, for the exact solution of the equations.
 *
 * <pre>{@code
 * Certificate result = new Certifier().withGap(0.001).certify(model, data);
 * double k = result.best().get("k");
 * }</pre>
 */
public final class Certifier {
    private final double gap;
    private final Integration integration;
    private final Limits limits;

    /** Creates a search with a gap of 1%. */
    public Certifier() {
        this(Minimization.USUAL_GAP, Integration.defaults(), Limits.defaults());
    }

    private Certifier(double gap, Integration integration, Limits limits) {
        this.gap = gap;
        this.integration = integration;
        this.limits = limits;
    }

    /** Returns this search, which ends once the bounds on the least cost differ by this share of the upper one. */
    public Certifier withGap(double share) {
        return new Certifier(Minimization.requireGap(share), integration, limits);
    }

    /** Returns this search with another way to integrate. */
    public Certifier withIntegration(Integration newIntegration) {
        return new Certifier(gap, newIntegration, limits);
    }

    /** Returns this search with other limits. */
    public Certifier withLimits(Limits newLimits) {
        return new Certifier(gap, integration, newLimits);
    }

    /**
     * Searches the ranges of the model's unknowns.
     *
     * @throws org.costate.core.InputException if an unknown has no finite range, or the cost has a prior or noise that
     *     is not normal
     */
    public Certificate certify(Model model, Dataset data) {
        Minimization search = new Minimization(model, data, gap, integration);
        SearchBudget budget = new SearchBudget(limits);
        return search.run(budget, budget.rounds(() -> search.newProbe(budget)));
    }
}
