package org.costate.estimation.internal.experiment;

import java.util.function.Supplier;
import org.costate.core.Scheme;
import org.costate.ode.internal.dynamics.Directions;

/** Compares one experiment with the model, for one thread. Derivatives are for the experiment's coordinates. */
interface ExperimentRun {
    /**
     * Creates a run that writes into these rows.
     *
     * @param unknowns the coordinates whose derivatives will be asked for
     */
    static ExperimentRun of(Course course, Points points, int[] unknowns, Rows rows, long memoryBudget) {
        Supplier<ExperimentRun> stepped = () -> new SteppedRun(course, points, unknowns, rows, memoryBudget);
        return points.scanPlan(course, memoryBudget)
                .<ExperimentRun>map(plan -> new ScannedRun(course, points, plan, rows, stepped))
                .orElseGet(stepped);
    }

    /** Returns the scheme of the last evaluation. */
    Scheme scheme();

    /** Lets later evaluations make this relative error in a step, if it is more than the options allow. */
    default void relax(double tolerance) {}

    /** Sets what a run of many steps calls now and then. */
    default void watch(Runnable watcher) {}

    void evaluate(double[] coordinates);

    /** Writes the derivative of each of this experiment's rows in direction d into {@code columns[d][row]}. */
    void tangent(Directions directions, double[][] columns);

    /** Writes the product of the transposed Jacobian with the weights of all rows. */
    void adjoint(double[] weights, double[] gradient);
}
