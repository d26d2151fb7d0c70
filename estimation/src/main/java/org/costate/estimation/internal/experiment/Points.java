package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.Observation.Comparison;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.dynamics.Context;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** The measurements of one experiment, sorted by the stop at which they were taken. Immutable. */
public final class Points {
    /** The points at stop k are those from {@code starts[k]} up to {@code starts[k + 1]}. */
    public final int[] starts;

    public final int[] observations;
    /** Each point's row among the residuals of all experiments. */
    public final int[] rows;

    public final double[] measured;
    /** The measurement, or its logarithm. */
    final double[] targets;
    /** What the difference is divided by, apart from any {@code sd} that holds unknowns. */
    final double[] scales;

    /** For each observation, whether its {@code sd} holds unknowns. */
    final boolean[] estimated;

    final boolean[] logarithmic;

    final int firstRow;

    private final Map<Long, Optional<ScanPlan>> plans = new ConcurrentHashMap<>();

    Points(Course course, int firstRow, UnknownLayout layout, int experiment) {
        this.firstRow = firstRow;
        List<Series> series = course.data().observed();
        List<int[]> stops = series.stream().map(course::stopsOf).toList();
        starts = new int[course.grid().size() + 1];
        for (int[] ofSeries : stops) {
            Arrays.stream(ofSeries).forEach(stop -> starts[stop + 1]++);
        }
        for (int stop = 1; stop < starts.length; stop++) {
            starts[stop] += starts[stop - 1];
        }
        int count = starts[starts.length - 1];
        observations = new int[count];
        rows = new int[count];
        measured = new double[count];
        targets = new double[count];
        scales = new double[count];
        estimated = new boolean[series.size()];
        logarithmic = new boolean[series.size()];
        int[] filled = starts.clone();
        Context context = course.newContext();
        context.setCoordinates(layout.slots(experiment).starts());
        for (int index = 0, row = firstRow; index < series.size(); index++) {
            Observation observation = course.definition().observations().get(index);
            estimated[index] = holdsUnknowns(observation.deviation(), course.definition());
            logarithmic[index] = observation.comparison() == Comparison.LOG;
            for (int i = 0; i < series.get(index).size(); i++) {
                int point = filled[stops.get(index)[i]]++;
                observations[point] = index;
                rows[point] = row++;
                fill(point, observation, series.get(index), i);
                if (observation.deviation() != null && !estimated[index]) {
                    context.moveToStop(stops.get(index)[i]);
                    scales[point] *=
                            knownDeviation(observation, observation.deviation(), context, series.get(index), i);
                }
            }
        }
    }

    private static boolean holdsUnknowns(@Nullable Tape deviation, ModelDefinition model) {
        return deviation != null
                && IntStream.range(0, deviation.size())
                        .anyMatch(node -> deviation.isLoad(node, Port.PARAMETER)
                                && deviation.index(node) < model.slots().size()
                                && model.slots().get(deviation.index(node)).role() == ParameterSlot.Role.UNKNOWN);
    }

    private void fill(int point, Observation observation, Series series, int index) {
        double value = series.values()[index];
        if (observation.comparison() == Comparison.LOG && value <= 0) {
            throw new InputException(series.place(index) + ": " + series.name() + " is " + Numbers.exact(value)
                    + ", which has no logarithm; leave the cell empty, or drop `log` from its `observe`");
        }
        measured[point] = value;
        targets[point] = observation.comparison() == Comparison.LOG ? Math.log(value) : value;
        scales[point] = observation.comparison() == Comparison.RELATIVE && value != 0 ? Math.abs(value) : 1;
    }

    private static double knownDeviation(
            Observation observation, Tape deviation, Context context, Series series, int index) {
        context.signals()[ModelDefinition.MEASURED] = series.values()[index];
        double value = deviation.evaluate(context.values(), context.signals())[0];
        if (!(value > 0 && Double.isFinite(value))) {
            throw context.model()
                    .text()
                    .error(
                            observation.line(),
                            "the sd of " + series.name() + " is " + Numbers.brief(value) + " at " + series.place(index)
                                    + "; it must be positive, so give it a floor, as in `sd 0.01 + 0.05*abs(measured)`");
        }
        return value;
    }

    /** Returns the plan for generated loops, if there is one. Threads share it. */
    Optional<ScanPlan> scanPlan(Course course, long memoryBudget) {
        return plans.computeIfAbsent(memoryBudget, budget -> ScanPlan.of(course, this, budget));
    }

    int count() {
        return rows.length;
    }
}
