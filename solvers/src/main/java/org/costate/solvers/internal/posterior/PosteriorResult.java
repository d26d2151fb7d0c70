package org.costate.solvers.internal.posterior;

import java.util.List;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.estimation.internal.objective.Names;
import org.costate.solvers.Marginal;
import org.costate.solvers.Posterior;
import org.costate.solvers.SamplingStatus;
import org.costate.solvers.internal.nuts.Draw;

/** The one implementation of {@link Posterior}. */
public record PosteriorResult(Draws all, SamplingStatus status, String message, List<Warning> warnings)
        implements Posterior {
    /** Returns the implementation behind a posterior. */
    public static PosteriorResult behind(Posterior posterior) {
        if (posterior instanceof PosteriorResult result) {
            return result;
        }
        throw new IllegalArgumentException("get the posterior from a Sampler; do not implement it");
    }

    @Override
    public List<Marginal> parameters() {
        return all.marginals().subList(0, all.problem().unknowns().size());
    }

    @Override
    public List<Marginal> reports() {
        return all.marginals().subList(parameters().size(), all.marginals().size());
    }

    @Override
    public Marginal marginal(String name) {
        return all.marginals().get(indexOf(name));
    }

    @Override
    public double[][] draws(String name) {
        return all.column(indexOf(name));
    }

    private int indexOf(String name) {
        List<String> names = all.marginals().stream().map(Marginal::name).toList();
        int index = names.indexOf(name);
        if (index < 0) {
            throw new InputException("nothing that was drawn is named " + name + "; choose among " + Names.list(names));
        }
        return index;
    }

    @Override
    public int divergences() {
        return all.count(Draw.Ending.DIVERGENCE);
    }

    @Override
    public String toString() {
        return status + ": " + message;
    }
}
