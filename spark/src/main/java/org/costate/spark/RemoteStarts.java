package org.costate.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.costate.core.InputException;
import org.costate.core.Loss;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.PenaltyTerm;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.internal.global.Scattering;
import org.costate.solvers.internal.global.Start;
import org.costate.solvers.internal.search.Allowance;
import org.costate.solvers.internal.search.SearchResult;
import org.costate.solvers.internal.search.SolverRun;
import org.costate.solvers.internal.trust.FitResult;

/** Runs the starts of a multistart as tasks, in one job for each round. Choosing and ranking them stays with the multistart. */
record RemoteStarts(SparkSession spark, Broadcast<Cargo> cargo, FitRecipe recipe) implements Scattering {
    private static final int MOST_TASKS = 1000;

    /** The loss and the penalties are sent too, since the driver may have chosen their scales. */
    private record Task(Start start, long seed, Loss loss, List<PenaltyTerm> penalties) {}

    private record Ending(SearchResult outcome, SolverRun.SearchLog journal) {}

    /** A single start is not worth sending. */
    @Override
    public Fit solve(Problem problem, Control control) {
        return recipe.solver().solve(problem, control);
    }

    @Override
    public IntFunction<Fit> ahead(Formulation problem, List<Start> starts, long firstSeed) {
        List<byte[]> tasks = new ArrayList<>();
        for (Start start : starts) {
            tasks.add(Packing.pack(new Task(start, firstSeed + tasks.size(), problem.loss(), problem.penalties())));
        }
        List<byte[]> endings = run(spark, cargo, recipe, tasks);
        return i -> {
            Object answer = Packing.unpack(endings.get(i), Object.class);
            if (answer instanceof Ending ending) {
                return new FitResult(
                        problem.startingAt(starts.get(i).point()).asSingleStart(),
                        ending.outcome(),
                        ending.journal(),
                        List.of(),
                        Allowance.unlimited());
            }
            throw (RuntimeException) answer;
        };
    }

    /** Static, so that the closure holds no session. */
    private static List<byte[]> run(SparkSession spark, Broadcast<Cargo> cargo, FitRecipe recipe, List<byte[]> starts) {
        return Cargo.context(spark)
                .parallelize(starts, Math.min(starts.size(), MOST_TASKS))
                .map(start -> Packing.pack(descend(cargo.value().open(), recipe, Packing.unpack(start, Task.class))))
                .collect();
    }

    private static Object descend(Cargo.Contents contents, FitRecipe recipe, Task task) {
        Formulation problem = Formulation.behind(recipe.problem().of(contents.model(), contents.data()))
                .withLoss(task.loss())
                .withPenalties(task.penalties());
        try {
            Fit fit = task.start().solve(problem, recipe.solver(), FitRecipe.inTask(task.seed()));
            return new Ending(
                    SearchResult.of(fit),
                    new SolverRun.SearchLog(fit.method(), fit.history(), fit.effort(), List.of(), List.of()));
        } catch (ModelFailureException | InputException failure) {
            return failure;
        }
    }
}
