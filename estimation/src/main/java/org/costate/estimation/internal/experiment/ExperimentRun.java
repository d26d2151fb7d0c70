package org.costate.estimation.internal.experiment;

import java.util.function.Function;
import java.util.function.Supplier;
import org.costate.core.Scheme;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.RunSettings;
import org.costate.ode.internal.transition.Transition;
import org.jspecify.annotations.Nullable;

/** Compares one experiment with the model, for one thread. Derivatives are for the experiment's coordinates. */
public interface ExperimentRun {
    /** Makes the run of each experiment, by its position. */
    @FunctionalInterface
    interface Factory {
        /** Creates a run, as {@link ExperimentRun#of} does. */
        ExperimentRun create(int experiment, int[] unknowns, PointValues rows, long memoryBudget);
    }

    /**
     * Creates a run that writes into these rows.
     *
     * @param unknowns the coordinates whose derivatives will be asked for
     * @param start gives the initial state of a run in a context, or null for the model's own
     */
    static ExperimentRun of(
            ExperimentPlan plan,
            Points points,
            int[] unknowns,
            PointValues rows,
            long memoryBudget,
            Function<Context, @Nullable Transition> start) {
        Supplier<ExperimentRun> stepped = () -> new SteppedRun(plan, points, unknowns, rows, memoryBudget, start);
        return points.scanPlan(plan, memoryBudget)
                .<ExperimentRun>map(scan -> new ScannedRun(plan, points, scan, rows, stepped))
                .orElseGet(stepped);
    }

    /** Returns the scheme of the last evaluation. */
    Scheme scheme();

    /** Runs the experiment. The sweeps that follow keep these settings. */
    void evaluate(double[] coordinates, RunSettings settings);

    /**
     * Writes the derivative of each of this experiment's points in direction d: that of r into {@code columns[d][row]},
     * and that of ln s, where it is fitted, into {@code scaleColumns[d][row]}.
     */
    void tangent(Directions directions, double[][] columns, double[][] scaleColumns);

    /** Evaluates again at coordinates that lead to the same states. */
    default void observeAgain(double[] coordinates, RunSettings settings) {
        evaluate(coordinates, settings);
    }

    /** Writes what {@link #tangent} does, for directions that move no state. */
    default void innerTangent(Directions directions, double[][] columns, double[][] scaleColumns) {
        tangent(directions, columns, scaleColumns);
    }

    /** Writes the gradient of its points' r and fitted ln s, summed with the weights in their rows. */
    void adjoint(double[] weights, double[] scaleWeights, double[] gradient);
}
