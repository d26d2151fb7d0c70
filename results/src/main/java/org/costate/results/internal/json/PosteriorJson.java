package org.costate.results.internal.json;

import java.util.List;
import org.costate.solvers.Marginal;
import org.costate.solvers.Posterior;
import org.costate.solvers.internal.nuts.Draw;
import org.costate.solvers.internal.posterior.Draws;
import org.costate.solvers.internal.posterior.PosteriorResult;

/** The document of {@code sample --json}. */
public final class PosteriorJson {
    private PosteriorJson() {}

    public static Json of(Posterior posterior) {
        Draws draws = PosteriorResult.behind(posterior).all();
        return Json.object()
                .with("status", posterior.status())
                .with("message", posterior.message())
                .with("divergences", posterior.divergences())
                .with("warnings", Json.warnings(posterior.warnings()))
                .with("chains", draws.chains().size())
                .with("draws", draws.length())
                .with("gradients", draws.iterations().mapToLong(Draw::leaps).sum())
                .with("parameters", byName(posterior.parameters()))
                .with("reports", byName(posterior.reports()))
                .with("fixed", draws.problem().fixed());
    }

    private static Json byName(List<Marginal> marginals) {
        Json all = Json.object();
        for (Marginal marginal : marginals) {
            all.with(
                    marginal.name(),
                    Json.object()
                            .with("mean", marginal.mean())
                            .with("sd", marginal.sd())
                            .with("median", marginal.median())
                            .with("interval95", new double[] {marginal.lower95(), marginal.upper95()})
                            .with("ess", marginal.ess())
                            .with("essTail", marginal.essTail())
                            .with("rHat", marginal.rHat()));
        }
        return all;
    }
}
