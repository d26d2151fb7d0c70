package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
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
import org.costate.estimation.internal.experiment.SlotMap;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.ode.internal.dynamics.Grid;

/**
 * The state of a fitted model at the last measurement of an experiment, from which a forecast goes on. For a model with
 * noise it is the filter's estimate.
 *
 * @param model with the fitted values of this experiment
 * @param covariance of the filter's error, by two states, of which the second is not the later; empty without noise
 * @param slopes the derivative of each state for each parameter; empty unless they were asked for
 * @param doses how many of that instant's dose records come before the measurement
 */
public record EndState(
        CompiledModel model,
        Measurements data,
        Map<String, Double> states,
        Map<String, Map<String, Double>> covariance,
        Map<String, Map<String, Double>> slopes,
        int doses) {
    /** Returns that of each experiment at the problem's starts; none for a model with no state or an unknown function. */
    public static List<EndState> of(Problem problem, boolean withSlopes) {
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
        return IntStream.range(0, simulation.plans().size())
                .mapToObj(experiment -> of(formulation, simulation, experiment, withSlopes))
                .toList();
    }

    private static EndState of(Formulation problem, ModelResidualSource source, int experiment, boolean withSlopes) {
        ExperimentPlan plan = source.plans().get(experiment);
        double[] point = problem.expand(problem.start());
        SlotMap slots = source.layout().slots(experiment);
        CompiledModel model = fitted(plan, slots.coordinates(point));
        int[] moving = withSlopes ? slots.movingWith(source.initiallyFree()) : new int[0];
        List<String> parameters = Arrays.stream(moving)
                .mapToObj(slot -> plan.definition().slots().get(slot).name())
                .toList();
        int stop = lastMeasuredStop(plan);
        Supplier<StateEstimate> simulated = () -> simulate(
                new Simulator(model, plan.data(), () -> false).run(plan, new int[] {stop}), model.states(), parameters);
        StateEstimate end = ForwardingSource.find(problem.source(), KalmanSource.class)
                .map(filter -> filter.end(experiment, point, moving, simulated))
                .orElseGet(simulated);
        List<String> states = model.states();
        return new EndState(
                model,
                plan.data(),
                named(states, i -> end.mean()[i]),
                named(
                        end.covariance().length == 0 ? List.of() : states,
                        i -> named(states.subList(0, i + 1), j -> end.covariance()[Symmetric.index(i, j)])),
                named(withSlopes ? states : List.of(), i -> named(parameters, k -> end.slopes()[k][i])),
                stop - plan.grid().firstTwin(stop));
    }

    private static int lastMeasuredStop(ExperimentPlan plan) {
        return plan.data().observed().stream()
                .flatMapToInt(series -> Arrays.stream(plan.stopsOf(series)))
                .filter(stop -> plan.grid().stop(stop) < Grid.FAR)
                .max()
                .orElse(0);
    }

    private static <T> Map<String, T> named(List<String> names, IntFunction<T> value) {
        Map<String, T> named = new LinkedHashMap<>();
        names.forEach(name -> named.put(name, value.apply(named.size())));
        return Collections.unmodifiableMap(named);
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

    private static CompiledModel fitted(ExperimentPlan plan, double[] coordinates) {
        List<ParameterSlot> slots = plan.definition().slots();
        Map<String, Double> values = new LinkedHashMap<>();
        for (int slot = 0; slot < slots.size(); slot++) {
            if (slots.get(slot).role() != ParameterSlot.Role.UNCERTAIN) {
                values.put(slots.get(slot).name(), coordinates[slot]);
            }
        }
        return CompiledModel.of(plan.model().withValues(values));
    }

    private static StateEstimate simulate(Simulation run, List<String> states, List<String> parameters) {
        double[][] slopes = new double[parameters.size()][states.size()];
        for (int i = 0; i < states.size() && !parameters.isEmpty(); i++) {
            Map<String, double[]> sensitivities = run.sensitivities(states.get(i));
            for (int k = 0; k < slopes.length; k++) {
                slopes[k][i] = Objects.requireNonNull(sensitivities.get(parameters.get(k)))[0];
            }
        }
        return new StateEstimate(
                states.stream().mapToDouble(state -> run.series(state)[0]).toArray(), new double[0], slopes);
    }
}
