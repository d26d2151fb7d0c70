package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.costate.core.Scheme;
import org.costate.core.StepCounts;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.integration.Trajectory;
import org.costate.ode.internal.transition.StopVisitor;
import org.costate.ode.internal.transition.Transition;
import org.jspecify.annotations.Nullable;

/** Runs one experiment at the model's starts, and keeps its outputs, or their derivatives, at some of the stops. */
final class SimulatedRun {
    private static final int MOST_OCCURRENCES = 2000;

    private final Context context;
    private final Trajectory trajectory;
    private final Formula formulas;
    private final int[] unknowns;
    private final int[] rows;
    private final int states;
    private final int[] stops;
    private final List<Occurrence> occurrences = new ArrayList<>();
    private Map<Integer, Resets.Reset> resets = Map.of();
    private int count;

    /**
     * Creates a run.
     *
     * @param unknowns the coordinates whose derivatives will be asked for
     */
    SimulatedRun(
            ExperimentPlan plan,
            double[] coordinates,
            Outputs outputs,
            int[] stops,
            int[] unknowns,
            long memoryBudget) {
        this.stops = stops;
        this.unknowns = unknowns;
        context = plan.newContext();
        context.setCoordinates(coordinates);
        trajectory = new Trajectory(
                plan.method(), context, ModelFormulas.of(plan.model()).initialValues(), unknowns, memoryBudget);
        formulas = new Formula(outputs.formulas(), context);
        rows = outputs.rows().values().stream().mapToInt(row -> row).toArray();
        states = outputs.states();
    }

    SimulatedRun with(Resets changes, ExperimentPlan plan) {
        resets = changes.on(plan, context);
        return this;
    }

    /** Makes the resets, whatever else it sees. */
    private abstract class Resetting implements StopVisitor {
        @Override
        public @Nullable Transition correction(int stop) {
            return resets.isEmpty() ? null : resets.get(stop);
        }

        /** A stop is visited before its correction, but is to show what follows that. */
        double[] corrected(int stop, double[] state) {
            Transition reset = correction(stop);
            if (reset == null) {
                return state;
            }
            double[] changed = state.clone();
            reset.apply(changed);
            return changed;
        }
    }

    StepCounts counts() {
        return context.work().counts();
    }

    Scheme scheme() {
        return trajectory.scheme();
    }

    List<Occurrence> occurrences() {
        return occurrences.size() > MOST_OCCURRENCES ? List.of() : List.copyOf(occurrences);
    }

    private void note(double time, int line) {
        // Time goes back only where the run has begun again.
        if (!occurrences.isEmpty()
                && time < occurrences.get(occurrences.size() - 1).time()) {
            occurrences.clear();
        }
        if (occurrences.size() <= MOST_OCCURRENCES) {
            occurrences.add(
                    new Occurrence(time, context.model().doses().stream().anyMatch(dose -> dose.line() == line)));
        }
    }

    /** Returns how many of the stops have been reached. */
    int count() {
        return count;
    }

    /** Tells whether a stop is the next one wanted, and moves the context there if so. */
    private boolean arrive(int stop) {
        count = stop == 0 ? 0 : count;
        boolean isWanted = count < stops.length && stops[count] == stop;
        if (isWanted) {
            context.moveToStop(stop);
        }
        return isWanted;
    }

    /** Returns the values of each output. They end early once a condition is true. */
    double[][] values(BooleanSupplier stopCondition) {
        double[][] values = new double[rows.length][stops.length];
        double[] results = new double[formulas.size()];
        trajectory.run(new Resetting() {
            private boolean stopped;

            @Override
            public void visit(int stop, double[] reached) {
                if (arrive(stop)) {
                    double[] state = corrected(stop, reached);
                    formulas.evaluate(state, results);
                    for (int i = 0; i < rows.length; i++) {
                        values[i][count] = rows[i] < states ? state[rows[i]] : results[rows[i] - states];
                    }
                    count++;
                }
            }

            @Override
            public void acts(double time, int line) {
                note(time, line);
            }

            @Override
            public boolean isDone() {
                stopped = stopped || (count < stops.length && stopCondition.getAsBoolean());
                return stopped && count < stops.length;
            }
        });
        Arrays.setAll(values, i -> count == stops.length ? values[i] : Arrays.copyOf(values[i], count));
        return values;
    }

    /** Returns the derivatives of each output for each unknown. */
    double[][][] tangents() {
        int width = unknowns.length;
        double[][][] tangents = new double[rows.length][width][stops.length];
        if (width == 0) {
            return tangents;
        }
        Directions directions = Directions.each(context.coordinateCount(), unknowns);
        double[] block = new double[states * width];
        double[] results = new double[formulas.size() * width];
        Resetting silent = new Resetting() {
            @Override
            public void visit(int stop, double[] state) {
                // The sweep sees the stops.
            }
        };
        trajectory.run(silent);
        trajectory.tangent(directions, block, (stop, state) -> {
            if (arrive(stop)) {
                if (silent.correction(stop) instanceof Resets.Reset reset) {
                    reset.tangent(directions, block);
                }
                formulas.tangent(silent.corrected(stop, state), block, directions, results);
                for (int i = 0; i < rows.length; i++) {
                    for (int k = 0; k < width; k++) {
                        tangents[i][k][count] =
                                rows[i] < states ? block[rows[i] * width + k] : results[(rows[i] - states) * width + k];
                    }
                }
                count++;
            }
        });
        return tangents;
    }
}
