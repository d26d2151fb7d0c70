package org.costate.spark;

import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.solvers.Fit;
import org.costate.solvers.Multistart;
import org.costate.solvers.Solver;

/**
 * Fits one model on a cluster: to many groups of rows, or from many starts.
 *
 * <pre>{@code
 * SparkFitter.of(model).fitEach(readings, "building").select("building", "parameters.r.value").show();
 * }</pre>
 */
public final class SparkFitter {
    private final Model model;
    private final FitRecipe recipe;

    /** Makes a problem. Spark sends it, with all that it captures; the driver may try it on made-up data. */
    @FunctionalInterface
    public interface RemoteProblem extends Serializable {
        /** Returns the problem of fitting the model to this data. */
        Problem of(Model model, Dataset data);
    }

    /** Solves a problem on an executor. Spark sends it, with all that it captures. */
    @FunctionalInterface
    public interface RemoteSolver extends Solver, Serializable {}

    private SparkFitter(Model model, FitRecipe recipe) {
        this.model = model;
        this.recipe = recipe;
    }

    /** Returns a fitter with the default problem and {@link Solver#automatic}. */
    public static SparkFitter of(Model model) {
        return new SparkFitter(
                model,
                new FitRecipe(
                        Problem::of, (problem, control) -> Solver.automatic().solve(problem, control)));
    }

    /**
     * Returns this fitter with other columns, window, stepping or loss, as in
     * {@code withProblem((model, data) -> Problem.of(model, data.from(24)).withLoss(Loss.huber()))}.
     */
    public SparkFitter withProblem(RemoteProblem problem) {
        return new SparkFitter(model, new FitRecipe(problem, recipe.solver()));
    }

    /**
     * Returns this fitter with another solver or other limits, as in
     * {@code withSolver((problem, control) -> new Bfgs().solve(problem, control.withIterationLimit(50)))}.
     */
    public SparkFitter withSolver(RemoteSolver solver) {
        return new SparkFitter(model, new FitRecipe(recipe.problem(), solver));
    }

    /**
     * Returns one fit for each value of a column. Like any transformation, it runs when its result is used. The rows of
     * a value are read as a data file's are; a group that cannot be fitted has the status {@code failed}.
     *
     * <p>The result has that column, and {@code status, message, points, iterations, cost, sumOfSquares, aic,
     * parameters, reports, functions, rmse, warnings}. A number that does not exist is null.
     *
     * @throws org.costate.core.InputException if there is no such column
     */
    public org.apache.spark.sql.Dataset<Row> fitEach(org.apache.spark.sql.Dataset<Row> rows, String column) {
        return GroupFits.of(rows, column, model, recipe);
    }

    /**
     * Returns the fit that {@link Multistart} gives with seed 0, with the starts spread over the cluster.
     *
     * @throws org.costate.core.InputException if the data does not suit the model
     * @throws org.costate.core.ModelFailureException if the model fails at every start
     */
    public Fit multistart(SparkSession spark, Dataset data, int starts) {
        Dataset recorded = RecordedColumn.record(data);
        Problem problem = recipe.problem().of(model, recorded);
        Broadcast<Cargo> cargo = Cargo.send(spark, model, recorded);
        try {
            return new Multistart(starts, new RemoteStarts(spark, cargo, recipe)).solve(problem);
        } finally {
            cargo.destroy();
        }
    }
}
