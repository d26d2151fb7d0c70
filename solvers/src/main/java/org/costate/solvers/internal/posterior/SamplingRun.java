package org.costate.solvers.internal.posterior;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.PriorityBlockingQueue;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Posterior;
import org.costate.solvers.Progress;
import org.costate.solvers.SamplingStatus;
import org.costate.solvers.Solver;
import org.costate.solvers.Status;
import org.costate.solvers.internal.density.Mode;
import org.costate.solvers.internal.density.ModeSearch;
import org.costate.solvers.internal.density.NoiseLevelSource;
import org.costate.solvers.internal.density.OpenTails;
import org.costate.solvers.internal.density.PosteriorDensity;
import org.costate.solvers.internal.nuts.Chain;
import org.costate.solvers.internal.nuts.Draw;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.StoppedException;

/** One call of a sampler: the fit, the search for modes and open tails, and then the chains. */
public final class SamplingRun {
    /** How many iterations a thread gives to one chain before it turns to the one that has fewest. */
    private static final int TURN = 10;

    private final SamplingPlan plan;
    private final Control control;
    private final SolverRun run;
    private final List<Chain> chains = new ArrayList<>();
    private final List<PosteriorDensity> densities = new ArrayList<>();
    private int iterations;

    public SamplingRun(SamplingPlan plan, Control control) {
        this.plan = plan;
        this.control = control;
        run = new SolverRun(control.withListener(ofFit -> {}));
    }

    public Posterior sample(Formulation given, Solver solver) {
        Formulation problem = fittable(given);
        Fit fit = solver.solve(problem, run.inner());
        SamplingAdvice advice = new SamplingAdvice(plan);
        try {
            check();
            List<Fit> fits = ModeSearch.fits(fit, plan.starts(), run);
            check();
            problem = NoiseLevelSource.addedTo(Formulation.behind(fits.get(0).problem()));
            advice.onFit(fits.get(0));
            explore(fits, problem, advice);
        } catch (StoppedException stopped) {
            boolean timedOut = run.interrupted(problem).status() == Status.TIME_LIMIT;
            advice.onStop(timedOut ? SamplingStatus.TIME_LIMIT : SamplingStatus.CANCELLED);
        }
        Draws draws = Draws.of(problem, chains, plan.warmUp());
        advice.onDraws(draws, densities);
        return new PosteriorResult(draws, advice.status(), advice.message(), advice.warnings());
    }

    /** Least squares needs no noise level. Any other cost has to be given one before it can be fitted. */
    private static Formulation fittable(Formulation given) {
        if (given.loss().isRobust()) {
            throw new InputException(
                    "the " + given.loss() + " loss is no likelihood, so it has no posterior; leave out " + Setting.LOSS
                            + ", and for outliers write `student 4, scale s` in place of the sd");
        }
        Formulation problem = given;
        for (Parameter unknown : given.unknowns()) {
            problem = unknown.lower() == unknown.upper() ? problem.withFixed(unknown.name()) : problem;
        }
        if (problem.unknowns().isEmpty()) {
            throw new InputException("the model has no unknown to draw; declare one with `parameter`");
        }
        return problem.isLikelihood() ? NoiseLevelSource.addedTo(problem) : problem;
    }

    private void explore(List<Fit> fits, Formulation problem, SamplingAdvice advice) {
        PosteriorDensity density = new PosteriorDensity(problem, this::check);
        List<Mode> modes = ModeSearch.above(fits, density);
        List<OpenTails.Tail> tails = OpenTails.of(density, modes);
        if (!tails.isEmpty()) {
            advice.onOpenTails(tails, problem);
            return;
        }
        SplittableRandom seeds = new SplittableRandom(control.seed());
        for (int c = 0; c < plan.chains(); c++) {
            PosteriorDensity own = new PosteriorDensity(problem, this::check);
            Mode mode = modes.get(c % modes.size());
            SplittableRandom random = seeds.split();
            densities.add(own);
            chains.add(
                    new Chain(own, mode.metric(), mode.scatter(own, random), random, plan.warmUp(), plan.acceptance()));
        }
        advanceAll();
        advice.onModes(modes, chains, density);
    }

    /** The chains advance together even on few threads, so that a run which is stopped has draws of them all. */
    private void advanceAll() {
        Queue<Chain> waiting = new PriorityBlockingQueue<>(chains.size(), Comparator.comparingInt(Chain::iterations));
        waiting.addAll(chains);
        int length = plan.warmUp() + plan.draws();
        run.forEach(Math.min(control.threads(), chains.size()), thread -> {
            for (Chain chain = waiting.poll(); chain != null; chain = waiting.poll()) {
                for (int i = 0; i < TURN && chain.iterations() < length; i++) {
                    tell(chain.advance());
                }
                if (chain.iterations() < length) {
                    waiting.add(chain);
                }
            }
        });
    }

    private synchronized void tell(Draw draw) {
        control.listener().accept(new Progress(++iterations, -draw.logDensity()));
    }

    private void check() {
        if (run.isStopped()) {
            throw new StoppedException();
        }
    }
}
