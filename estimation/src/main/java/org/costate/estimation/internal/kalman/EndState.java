package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.objective.Formulation;

/**
 * The state of a fitted model at the last measurement of an experiment, from which a forecast goes on. For a model with
 * noise it is the filter's estimate.
 */
public record EndState(Measurements data, Map<String, Double> states) {
    /** Returns that of each experiment at the problem's starts; none for a model with no state or an unknown function. */
    public static List<EndState> of(Problem problem) {
        Formulation formulation = Formulation.behind(problem);
        ModelResidualSource simulation = ForwardingSource.find(formulation.source(), ModelResidualSource.class)
                .orElse(null);
        if (simulation == null
                || simulation.plans().get(0).definition().states().isEmpty()
                || simulation.plans().stream()
                        .anyMatch(plan -> plan.data().rests() && plan.data().instants().length == 1)
                || !simulation.plans().get(0).definition().functions().isEmpty()) {
            return List.of();
        }
        double[] point = formulation.expand(problem.start());
        BiFunction<Integer, Supplier<double[]>, double[]> ends = ForwardingSource.find(
                        formulation.source(), KalmanSource.class)
                .map(filter -> filter.ends(point))
                .orElse((experiment, simulated) -> simulated.get());
        return IntStream.range(0, simulation.plans().size())
                .mapToObj(experiment -> named(
                        simulation.plans().get(experiment),
                        ends.apply(experiment, () -> simulate(simulation, experiment, point))))
                .toList();
    }

    private static EndState named(ExperimentPlan plan, double[] state) {
        Map<String, Double> states = new LinkedHashMap<>();
        plan.definition().shownStates().forEach(name -> states.put(name, state[states.size()]));
        return new EndState(plan.data(), Collections.unmodifiableMap(states));
    }

    /** Returns the last sample of each input up to the end. */
    public Map<String, Double> inputs() {
        Map<String, Double> inputs = new LinkedHashMap<>();
        for (Series input : data.inputs()) {
            int found = Arrays.binarySearch(input.times(), data.end());
            inputs.put(input.name(), input.values()[found >= 0 ? found : Math.max(0, -found - 2)]);
        }
        return inputs;
    }

    private static double[] simulate(ModelResidualSource source, int experiment, double[] point) {
        ExperimentPlan plan = source.plans().get(experiment);
        double[] coordinates = source.layout().slots(experiment).coordinates(point);
        List<ParameterSlot> slots = plan.definition().slots();
        Map<String, Double> values = new LinkedHashMap<>();
        for (int slot = 0; slot < slots.size(); slot++) {
            if (slots.get(slot).role() == ParameterSlot.Role.UNKNOWN
                    || slots.get(slot).role() == ParameterSlot.Role.FIXED) {
                values.put(slots.get(slot).name(), coordinates[slot]);
            }
        }
        // Fixed schemes step from one instant to the next, so the simulation needs them all.
        Simulation simulation = new Simulator(
                        CompiledModel.of(plan.model().withValues(values)), plan.data(), () -> false)
                .run(plan.method().stepping());
        return plan.definition().shownStates().stream()
                .map(simulation::series)
                .mapToDouble(series -> series[series.length - (plan.data().rests() ? 2 : 1)])
                .toArray();
    }
}
