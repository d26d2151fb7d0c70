package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.integration.SharedStart;
import org.costate.ode.internal.rest.HeldModel;
import org.costate.ode.internal.transition.Transition;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** Finds the experiments that come to rest under the same conditions, and gives them one steady start, for one workspace. */
final class SteadyStarts {

    /** The derivatives for all unknowns cost about one adjoint sweep for so many of them. */
    private static final int UNKNOWNS_PER_SWEEP = 16;

    private final @Nullable SharedStart[] starts;
    private final boolean[] isFirst;

    SteadyStarts(ModelResidualSource source, int[] free) {
        starts = new SharedStart[source.plans().size()];
        isFirst = new boolean[starts.length];
        ExperimentPlan any = source.plans().get(0);
        if (starts.length == 1
                || any.definition().steadyStart() == null
                || !any.definition().functions().isEmpty()) {
            return;
        }
        List<Tape> held = UsedSlots.dynamics(HeldModel.of(any.model(), true).definition());
        int[] elements = read(held, Port.PARAMETER);
        int[] signals = read(held, Port.SIGNAL);
        int[] slots = Arrays.stream(elements)
                .filter(element -> element < any.definition().slots().size())
                .toArray();
        IntStream.range(0, starts.length)
                .filter(experiment -> startsSteady(source.plans().get(experiment)))
                .boxed()
                .collect(Collectors.groupingBy(experiment -> conditions(source, experiment, elements, signals)))
                .values()
                .forEach(group -> share(source, group, slots, free));
    }

    private static int[] read(List<Tape> tapes, Port port) {
        return tapes.stream()
                .flatMapToInt(tape -> Arrays.stream(tape.elementsRead(port)))
                .distinct()
                .sorted()
                .toArray();
    }

    private static boolean startsSteady(ExperimentPlan plan) {
        return Objects.requireNonNull(plan.definition().steadyStart()).appliesTo(plan.values(new double[0]));
    }

    /** Lists all that the model at rest reads: for a slot the parameter that it is, and for all else the value. */
    private static List<Number> conditions(ModelResidualSource source, int experiment, int[] elements, int[] signals) {
        ExperimentPlan plan = source.plans().get(experiment);
        SlotMap slots = source.layout().slots(experiment);
        double[] port = plan.values(slots.starts());
        List<Number> conditions = new ArrayList<>();
        for (int element : elements) {
            if (element < plan.definition().slots().size() && slots.parameterOf(element) >= 0) {
                conditions.add(slots.parameterOf(element));
            } else {
                // The one element past the port is the time.
                conditions.add(
                        element < port.length ? port[element] : plan.grid().stop(0));
            }
        }
        for (int signal : signals) {
            int input = signal - ModelDefinition.FIRST_INPUT;
            if (input >= 0 && input < plan.definition().inputs().size()) {
                conditions.add(plan.grid().coefficient(0, input, 0));
            }
        }
        return conditions;
    }

    private void share(ModelResidualSource source, List<Integer> group, int[] slots, int[] free) {
        int first = group.get(0);
        int[] unknowns = Arrays.stream(
                        source.usedAmong(source.layout().slots(first).movingWith(free), first))
                .filter(coordinate -> Arrays.binarySearch(slots, coordinate) >= 0)
                .toArray();
        if (group.size() > 1 && unknowns.length <= UNKNOWNS_PER_SWEEP * group.size()) {
            ExperimentPlan plan = source.plans().get(first);
            long budget = plan.method().stepping().memoryBudget() / starts.length * group.size();
            SharedStart start = new SharedStart(plan.method(), plan.newContext(), slots, unknowns, budget);
            group.forEach(experiment -> starts[experiment] = start);
            isFirst[first] = true;
        }
    }

    /** Returns how an experiment begins in its context, or null if it finds that out for itself. */
    @Nullable
    Transition of(int experiment, Context context) {
        SharedStart start = starts[experiment];
        return start == null ? null : start.of(context, isFirst[experiment]);
    }
}
