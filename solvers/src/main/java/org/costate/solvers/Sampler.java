package org.costate.solvers;

import org.costate.core.InputException;
import org.costate.core.Problem;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.posterior.SamplingPlan;
import org.costate.solvers.internal.posterior.SamplingRun;

/**
 * Draws from a problem's posterior with the No-U-Turn sampler. It fits first, looks for other modes and for an improper
 * tail, and then runs its chains in parallel. Immutable.
 *
 * <p>A parameter with no prior is uniform between its bounds, in its logarithm if it {@linkplain
 * org.costate.core.Parameter#hasLogScale has a log scale}. A point at which the model fails has no density.
 */
public final class Sampler {
    /** Guards against a slip of the finger: every draw is kept in memory. */
    private static final int MOST_CHAINS = 1000;

    private static final int MOST_ITERATIONS = 1_000_000;

    private final SamplingPlan plan;
    private final Solver solver;

    /** Creates a sampler of 4 chains with 1,000 draws each, after a warm-up of 500 iterations. */
    public Sampler() {
        this(Solver.automatic());
    }

    /** Creates the same on top of the solver that is to find the first fit. */
    public Sampler(Solver solver) {
        this(new SamplingPlan(4, 1000, 500, 0.8, 12), solver);
    }

    private Sampler(SamplingPlan plan, Solver solver) {
        this.plan = plan;
        this.solver = solver;
    }

    /** Sets the number of chains. */
    public Sampler withChains(int count) {
        require(Setting.CHAINS, count, 1, MOST_CHAINS);
        return new Sampler(
                new SamplingPlan(count, plan.draws(), plan.warmUp(), plan.acceptance(), plan.starts()), solver);
    }

    /** Sets the draws of each chain. */
    public Sampler withDraws(int count) {
        require(Setting.DRAWS, count, 1, MOST_ITERATIONS);
        return new Sampler(
                new SamplingPlan(plan.chains(), count, plan.warmUp(), plan.acceptance(), plan.starts()), solver);
    }

    /** Sets the iterations in which each chain is tuned, before its draws. */
    public Sampler withWarmUp(int count) {
        require(Setting.SAMPLER_WARM_UP, count, 1, MOST_ITERATIONS);
        return new Sampler(
                new SamplingPlan(plan.chains(), plan.draws(), count, plan.acceptance(), plan.starts()), solver);
    }

    /** Sets the mean acceptance for which steps are tuned; 0.8 by default. Nearer to 1 they are shorter, and diverge less. */
    public Sampler withAcceptance(double target) {
        if (!(target > 0 && target < 1)) {
            throw new InputException("the acceptance is " + target + "; give " + Setting.ACCEPTANCE
                    + " a value between 0 and 1, such as 0.95");
        }
        return new Sampler(new SamplingPlan(plan.chains(), plan.draws(), plan.warmUp(), target, plan.starts()), solver);
    }

    /** Sets from how many starts modes are sought, the first fit included; 12 by default. */
    public Sampler withStarts(int count) {
        require(Setting.MODE_STARTS, count, 1, MOST_ITERATIONS);
        return new Sampler(
                new SamplingPlan(plan.chains(), plan.draws(), plan.warmUp(), plan.acceptance(), count), solver);
    }

    private static void require(Setting setting, int count, int least, int most) {
        if (count < least || count > most) {
            throw new InputException(
                    setting + " is given " + count + "; give it a number from " + least + " to " + most);
        }
    }

    /** Returns the iterations of all chains, which is what the {@link Progress} of a run counts up to. */
    public int iterations() {
        return plan.chains() * (plan.warmUp() + plan.draws());
    }

    /** Samples with {@link Control#defaults}. */
    public Posterior sample(Problem problem) {
        return sample(problem, Control.defaults());
    }

    /**
     * Samples. One seed gives one result, on any number of threads, and a run that is stopped keeps its draws so far. The
     * listener is told of each iteration, with minus its log density as the cost.
     *
     * @throws InputException if the problem has no unknown, or a robust loss, which is no likelihood
     * @throws org.costate.core.ModelFailureException if the model fails at its start
     */
    public Posterior sample(Problem problem, Control control) {
        return new SamplingRun(plan, control).sample(Formulation.behind(problem), solver);
    }
}
