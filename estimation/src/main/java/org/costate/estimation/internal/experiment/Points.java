package org.costate.estimation.internal.experiment;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.Observation.Comparison;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.noise.CountNoise;
import org.costate.estimation.internal.noise.NoiseDistribution;
import org.costate.ode.internal.dynamics.Context;
import org.costate.tape.internal.graph.Tape;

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

    /** The shape of each point's noise, where no unknown moves it. Empty if no observation has one. */
    final double[] shapes;

    /** For each observation, whether the unknowns move its {@code sd}. */
    final boolean[] estimated;

    final NoiseDistribution[] noises;

    final boolean[] logarithmic;

    final int firstRow;

    /** For a point with inputs of its own: one for each of the model's, and NaN for those that it shares. */
    private final Map<Integer, double[]> ownInputs = new HashMap<>();

    private final Map<Long, Optional<ScanPlan>> scans = new ConcurrentHashMap<>();

    Points(ExperimentPlan plan, int firstRow, UnknownLayout layout, int experiment) {
        this.firstRow = firstRow;
        List<Series> series = plan.data().observed();
        List<int[]> stops = series.stream().map(plan::stopsOf).toList();
        starts = new int[plan.grid().size() + 1];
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
        ModelDefinition model = plan.definition();

        shapes = new double
                [model.observations().stream().anyMatch(one -> one.noise().shape() != null) ? count : 0];
        Arrays.fill(shapes, Double.POSITIVE_INFINITY);
        estimated = new boolean[series.size()];
        logarithmic = new boolean[series.size()];
        noises = new NoiseDistribution[series.size()];
        int[] filled = starts.clone();
        Context context = plan.newContext();
        context.setCoordinates(layout.slots(experiment).starts());
        for (int index = 0, row = firstRow; index < series.size(); index++) {
            Observation observation = model.observations().get(index);
            estimated[index] = NoiseParameter.SCALE.isFitted(observation, model);
            logarithmic[index] = observation.comparison() == Comparison.LOG;
            noises[index] =
                    NoiseDistribution.of(observation.noise().kind(), NoiseParameter.SHAPE.isFitted(observation, model));
            for (int i = 0; i < series.get(index).size(); i++) {
                int point = filled[stops.get(index)[i]]++;
                observations[point] = index;
                rows[point] = row++;
                fill(point, series.get(index), i, model);
                fillKnownNoise(point, stops.get(index)[i], context, series.get(index), i);
            }
        }
    }

    boolean isFitted(NoiseParameter parameter, int observation) {
        return parameter == NoiseParameter.SCALE ? estimated[observation] : noises[observation].fitsShape();
    }

    private void fill(int point, Series series, int index, ModelDefinition model) {
        Comparison comparison = model.observations().get(observations[point]).comparison();
        double value = series.values()[index];
        measured[point] = value;
        targets[point] = comparison == Comparison.LOG ? Math.log(value) : value;
        scales[point] = comparison == Comparison.RELATIVE && value != 0 ? Math.abs(value) : 1;
        series.ownInputs().forEach((input, cells) -> {
            if (!Double.isNaN(cells[index])) {
                double[] own = ownInputs.computeIfAbsent(
                        point,
                        key -> DoubleStream.generate(() -> Double.NaN)
                                .limit(model.inputs().size())
                                .toArray());
                own[input] = cells[index];
            }
        });
    }

    private void fillKnownNoise(int point, int stop, Context context, Series series, int index) {
        Observation observation = context.model().observations().get(observations[point]);
        for (NoiseParameter parameter : NoiseParameter.values()) {
            Tape tape = parameter.of(observation);
            if (tape == null || isFitted(parameter, observations[point])) {
                continue;
            }
            moveTo(point, stop, context);
            context.signals()[ModelDefinition.MEASURED] = measured[point];
            double value = tape.evaluate(context.values(), context.signals())[0];
            if (!(value > 0 && Double.isFinite(value))) {
                throw context.model()
                        .text()
                        .error(
                                observation.line(),
                                "the " + parameter.nameIn(observation) + " of " + series.name() + " is "
                                        + Numbers.brief(value) + " at " + series.place(index)
                                        + "; it must be positive, so give it a floor, as in `sd 0.01 + 0.05*abs(measured)`");
            }
            if (parameter == NoiseParameter.SCALE) {
                scales[point] *= value;
            } else {
                shapes[point] = value;
            }
        }
    }

    private void moveTo(int point, int stop, Context context) {
        context.moveToStop(stop);
        double[] own = ownInputs.isEmpty() ? null : ownInputs.get(point);
        for (int input = 0; own != null && input < own.length; input++) {
            if (!Double.isNaN(own[input])) {
                context.signals()[ModelDefinition.FIRST_INPUT + input] = own[input];
            }
        }
    }

    /** Sets the signals to what a point of a stop sees, and returns the end of the points from it on that see the same. */
    int enter(int first, int stop, Context context) {
        moveTo(first, stop, context);
        int end = ownInputs.isEmpty() ? starts[stop + 1] : first + 1;
        while (end < starts[stop + 1] && Arrays.equals(ownInputs.get(first), ownInputs.get(end))) {
            end++;
        }
        return end;
    }

    /** Tells whether each residual is the difference of an output and its measurement, over a known number. */
    boolean arePlain() {
        return ownInputs.isEmpty()
                && IntStream.range(0, noises.length)
                        .noneMatch(index -> estimated[index]
                                || logarithmic[index]
                                || noises[index].fitsShape()
                                || noises[index] instanceof CountNoise);
    }

    /** Returns the plan for generated loops, if there is one. Threads share it. */
    Optional<ScanPlan> scanPlan(ExperimentPlan plan, long memoryBudget) {
        return scans.computeIfAbsent(memoryBudget, budget -> ScanPlan.of(plan, this, budget));
    }

    int count() {
        return rows.length;
    }
}
