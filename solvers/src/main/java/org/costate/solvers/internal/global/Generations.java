package org.costate.solvers.internal.global;

import java.util.Arrays;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.text.Setting;
import org.costate.solvers.Status;
import org.costate.solvers.internal.linear.LocalModel;
import org.costate.solvers.internal.linear.Optimality;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.Words;
import org.jspecify.annotations.Nullable;

/** Breeds a population until its best member passes the test of optimality, meets a target, or gets no further. */
public final class Generations {
    /** Costs alone cannot place an optimum as sharply as derivatives can. */
    private static final double ACCEPTABLE_DISTANCE = 1e-2;

    /** A population has gathered once half of it lies within this many variances of the best cost. */
    private static final double GATHERED = 1e-6;

    /** In generations: a test costs a Jacobian, so it waits, and so does giving up. {@code GlobalSolversTest} holds both. */
    private static final int TEST_EVERY = 10;

    private static final int PATIENCE = 100;

    /** The variances from which on a black box is asked for its noise. {@code ThriftTest} holds the gain. */
    private static final double NEARLY_GATHERED = 0.1;

    private final Population population;
    private final ScaledObjective objective;
    private final int limit;
    private final double target;

    public Generations(Population population, ScaledObjective objective, int limit, double target) {
        this.population = population;
        this.objective = objective;
        this.limit = limit;
        this.target = target;
    }

    private Member best() {
        return population.members().get(0);
    }

    private void breed() {
        population.breed();
        objective.run().iterated(best().cost());
    }

    /** Breeds only until the population has settled on a basin, for a local method to finish. */
    public void explore() {
        for (int generation = 0; generation < limit && best().cost() > target && !hasGathered(1); generation++) {
            breed();
        }
    }

    public SearchResult converge() {
        int idle = 0;
        for (int generation = 1; best().cost() > target; generation++) {
            double before = best().cost();
            breed();
            boolean gathered = hasGathered(GATHERED);
            idle = gathered && best().cost() >= before ? idle + 1 : 0;
            if (generation == limit) {
                return judge(Status.ITERATION_LIMIT, "after " + Words.count(generation, "generation"));
            }
            if (idle == PATIENCE) {
                return judge(Status.STALLED, "the population has stopped improving");
            }
            if (generation % TEST_EVERY == 0 && isWithinNoise()) {
                return end(Status.CONVERGED, "the population has gathered within the noise");
            }
            Optimality optimality = gathered && generation % TEST_EVERY == 0 ? test() : null;
            if (optimality != null && optimality.isAcceptable()) {
                return end(Status.CONVERGED, optimality.describePass(Optimality.ACCEPTABLE_DISTANCE));
            }
        }
        return judge(
                Status.TARGET_REACHED,
                "the cost fell to " + Words.brief(best().cost()) + " (target " + Words.brief(target) + ")");
    }

    private boolean hasGathered(double variances) {
        List<Member> members = population.members();
        Member middle = members.get(members.size() / 2);
        // Copies of one point, as the classic search begins with, have not gathered but never spread.
        return !Arrays.equals(middle.position(), objective.coordinates().start())
                && middle.cost() - best().cost()
                        <= variances * objective.problem().variance(best().cost());
    }

    /** Tells whether a black box's noise hides what is left to gain, so that selection is by chance. */
    private boolean isWithinNoise() {
        Optimality best = !objective.problem().source().hasAdjoint() && hasGathered(NEARLY_GATHERED) ? test() : null;
        return best != null && objective.isNoisyBox() && best.offset() * best.offset() <= best.costNoise();
    }

    private @Nullable Optimality test() {
        try {
            LocalModel model = LocalModel.of(objective);
            model.linearize(best().position());
            return new Optimality(objective, model, best().position());
        } catch (ModelFailureException noDerivatives) {
            return null;
        }
    }

    private SearchResult judge(Status otherwise, String reason) {
        Optimality optimality = test();
        if (optimality == null) {
            return end(otherwise, reason + "; the derivatives fail at the best point, so it cannot be tested");
        }
        if (optimality.isWithin(ACCEPTABLE_DISTANCE)) {
            return end(Status.CONVERGED, optimality.describePass(ACCEPTABLE_DISTANCE));
        }
        return end(
                otherwise,
                reason + "; " + optimality.describeDistance(ACCEPTABLE_DISTANCE) + ", which " + Setting.METHOD_HYBRID
                        + " would finish");
    }

    private SearchResult end(Status status, String message) {
        return objective.outcome(status, message, best().position(), best().cost());
    }
}
