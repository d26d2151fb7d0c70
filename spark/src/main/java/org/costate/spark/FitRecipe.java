package org.costate.spark;

import java.io.Serializable;
import org.apache.spark.TaskContext;
import org.costate.core.Problem;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.spark.SparkFitter.RemoteProblem;
import org.costate.spark.SparkFitter.RemoteSolver;

/** How an executor gets from a model and data to a fit. */
record FitRecipe(RemoteProblem problem, RemoteSolver solver) implements Serializable {
    Fit solveInTask(Problem made, long seed) {
        return solver.solve(made, inTask(seed));
    }

    /** Returns the control of a fit within a task: on its one core, and no longer than Spark wants it. */
    static Control inTask(long seed) {
        TaskContext task = TaskContext.get();
        return Control.defaults().withSeed(seed).withThreads(1).withCancellation(task::isInterrupted);
    }
}
