package org.costate.solvers;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.internal.blackbox.BlackBoxSource;
import org.costate.solvers.internal.global.OtherStarts;
import org.costate.solvers.internal.local.Confirmation;
import org.costate.solvers.internal.local.LocalSearch;
import org.costate.solvers.internal.local.RoundedDescent;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.ScaledObjective;
import org.costate.solvers.internal.search.SearchMethod;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.search.StoppedException;
import org.costate.solvers.internal.trust.FitResult;
import org.costate.solvers.internal.trust.PenaltyChoice;
import org.costate.solvers.internal.trust.ScaleChoice;

/** What every solver does around its method: settle what is automatic, survive an interruption, build the fit. */
final class Driver {
    private Driver() {}

    /** Runs a local solver, whose way down is made for each objective. */
    static Fit descend(
            Problem given, Control control, String name, Solver solver, Function<ScaledObjective, LocalSearch> way) {
        SearchMethod method = (problem, run) -> {
            ScaledObjective objective = ScaledObjective.onAllThreads(problem, run);
            LocalSearch smooth = way.apply(objective);
            LocalSearch local = objective.unscaled().kinks().isEmpty() ? smooth : new RoundedDescent(objective, smooth);
            if (Formulation.behind(given).isCandidate()) {
                return local.descend(objective.coordinates().start());
            }
            Confirmation search = new Confirmation(objective, local);
            SearchResult end = search.minimize();
            // Thousands of runs of an outside program are for the user to ask for.
            return search.endedPoorly()
                            && !Formulation.behind(given).isSingleStart()
                            && problem.source().programRuns().isEmpty()
                    ? OtherStarts.improve(end, objective, solver)
                    : end;
        };
        return solve(given, control, name, method, Solver.automatic());
    }

    /**
     * Runs a method.
     *
     * @param explorer what finds the basin in which automatic scales and weights are chosen
     */
    static Fit solve(Problem given, Control control, String name, SearchMethod method, Solver explorer) {
        SolverRun run = new SolverRun(control);
        Formulation stated = Formulation.behind(given);
        AtomicReference<Formulation> settled = new AtomicReference<>(stated);
        SearchResult result;
        try {
            result = run.await(
                    stated,
                    SolverRun.OVERTIME,
                    () -> BlackBoxSource.during(stated, () -> search(settled, method, explorer, run)));
        } catch (StoppedException stopped) {
            result = run.interrupted(Objects.requireNonNull(settled.get()));
        }
        Formulation problem = Objects.requireNonNull(settled.get());
        Allowance rest = run.remainder(problem);
        if (result.status().isInterrupted() && run.hasRoughCosts()) {
            SearchResult rough = result;
            result = rest.spend(() ->
                            withExactCost(problem, rough, run.journal(name).optima()))
                    .orElse(rough);
        }
        return new FitResult(problem, result, run.journal(name), List.of(), rest);
    }

    /** Chooses what is automatic, leaves that problem where the caller finds it however the search ends, and searches. */
    private static SearchResult search(
            AtomicReference<Formulation> settled, SearchMethod method, Solver explorer, SolverRun run) {
        Formulation given = Objects.requireNonNull(settled.get());
        Formulation scaled = ScaleChoice.choose(given, explorer, run);
        Formulation problem = PenaltyChoice.choose(scaled, explorer, run);
        settled.set(problem);
        SearchResult result = problem.unknowns().isEmpty() ? evaluate(problem, run) : method.minimize(problem, run);
        if (problem == given || result.status() != Status.CONVERGED) {
            return result;
        }
        return result.withMessage(result.message() + "; the search began where the fits that chose the "
                + (problem == scaled ? "loss's scale" : "penalty's weight") + " ended");
    }

    /** The best point may have been found at a loose tolerance, and may be worse than a finished start's, or even work only there. */
    private static SearchResult withExactCost(Formulation problem, SearchResult best, List<Optimum> optima) {
        double cost;
        try {
            cost = problem.cost(best.point());
        } catch (ModelFailureException failure) {
            cost = Double.POSITIVE_INFINITY;
        }
        double[] point = best.point();
        if (!optima.isEmpty() && optima.get(0).cost() < cost) {
            point = problem.withStarts(optima.get(0).values()).start();
            cost = optima.get(0).cost();
        } else if (cost == Double.POSITIVE_INFINITY) {
            point = problem.start();
            cost = problem.cost(point);
        }
        return new SearchResult(best.status(), best.message(), point, cost);
    }

    private static SearchResult evaluate(Formulation problem, SolverRun run) {
        double cost = new ScaledObjective(problem, run).evaluate(new double[0]);
        return new SearchResult(Status.CONVERGED, "there is nothing to estimate", new double[0], cost);
    }
}
