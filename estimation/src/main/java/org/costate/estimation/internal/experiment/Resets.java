package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.transition.AdjointSweep;
import org.costate.ode.internal.transition.TangentSweep;
import org.costate.ode.internal.transition.Transition;

/**
 * Puts a simulation's state where something else says that it is, such as a filter. What is shown at that stop is the new
 * state, and the run keeps all else that it remembers, such as doses under way.
 *
 * @param instants ascending, and among them that of each reset
 * @param stops finds the stop of each reset
 * @param values for each reset, by the names of the states. Those that a model lacks are left out
 * @param slopes how the values move with the parameters, by state and parameter
 * @param centre the parameters at which the values hold
 */
public record Resets(
        double[] instants,
        Function<ExperimentPlan, int[]> stops,
        List<Map<String, Double>> values,
        Map<String, Map<String, Double>> slopes,
        Map<String, Double> centre) {
    public static final Resets NONE = new Resets(new double[0], plan -> new int[0], List.of(), Map.of(), Map.of());

    /** Returns one reset, at an instant and after so many of its dose records, whose values hold at a model's starts. */
    public static Resets once(
            double time, int doses, Map<String, Double> values, Map<String, Map<String, Double>> slopes, Model model) {
        double[] instant = {time};
        return new Resets(
                instant,
                plan -> {
                    int last = plan.grid().stopsAt(instant)[0];
                    return new int[] {Math.min(last, plan.grid().firstTwin(last) + doses)};
                },
                List.of(values),
                slopes,
                model.parameters().stream().collect(Collectors.toMap(Parameter::name, Parameter::start)));
    }

    /** Returns the reset of each stop that has one. */
    Map<Integer, Reset> on(ExperimentPlan plan, Context context) {
        int[] places = stops.apply(plan);
        Map<Integer, Reset> byStop = new HashMap<>();
        for (int k = 0; k < places.length; k++) {
            byStop.put(places[k], new Reset(values.get(k), this, context));
        }
        return byStop;
    }

    /** One of them. */
    record Reset(Map<String, Double> values, Resets all, Context context) implements Transition {
        @Override
        public void apply(double[] state) {
            List<ParameterSlot> slots = context.model().slots();
            forEachState(row -> {
                state[row] = values.getOrDefault(context.model().states().get(row), state[row]);
                for (int slot = 0; slot < slots.size(); slot++) {
                    double now = context.coordinate(slot);
                    state[row] += slope(row, slot)
                            * (now - all.centre.getOrDefault(slots.get(slot).name(), now));
                }
            });
        }

        @Override
        public void tangent(TangentSweep sweep) {
            tangent(sweep.directions(), sweep.block());
        }

        void tangent(Directions directions, double[] block) {
            forEachState(row -> {
                Arrays.fill(block, row * directions.count(), (row + 1) * directions.count(), 0);
                for (int slot = 0; slot < context.model().slots().size(); slot++) {
                    directions.add(block, row * directions.count(), slot, slope(row, slot));
                }
            });
        }

        private void forEachState(IntConsumer action) {
            List<String> states = context.model().states();
            IntStream.range(0, states.size())
                    .filter(row -> values.containsKey(states.get(row)))
                    .forEach(action);
        }

        private double slope(int row, int slot) {
            return all.slopes
                    .getOrDefault(context.model().states().get(row), Map.of())
                    .getOrDefault(context.model().slots().get(slot).name(), 0.0);
        }

        @Override
        public void adjoint(AdjointSweep sweep) {
            throw new UnsupportedOperationException("a simulation takes no adjoint");
        }

        @Override
        public long bytes() {
            return 0;
        }
    }
}
