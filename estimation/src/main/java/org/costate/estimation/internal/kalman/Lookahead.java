package org.costate.estimation.internal.kalman;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.Simulation;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.Resets;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.ode.internal.dynamics.Instants;

/**
 * Predicts each measurement of one experiment from the filter's estimate some time before it. Predictions whose spans do not
 * overlap share one simulation, which is reset to the estimate at the beginning of each.
 */
public final class Lookahead {
    /** A horizon of more rows than this is tried from evenly spaced instants, so that the work stays that of so many runs. */
    private static final int MOST_RUNS = 100;

    private final ExperimentPlan plan;
    private final NavigableMap<Integer, double[]> estimates;
    private final double[][] predictions;

    /** A measurement, and its stop. */
    private record Target(int series, int index, int stop) {}

    private Lookahead(KalmanSource filter) {
        plan = ForwardingSource.find(filter, ModelResidualSource.class)
                .orElseThrow()
                .plans()
                .get(0);
        estimates = filter.estimates();
        predictions = plan.data().observed().stream()
                .map(series -> DoubleStream.generate(() -> Double.NaN)
                        .limit(series.size())
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns the prediction of each point of each series, at the model's starts; NaN for one that is not tried. */
    public static double[][] of(KalmanSource filter, double horizon) {
        Lookahead lookahead = new Lookahead(filter);
        List<NavigableMap<Integer, List<Target>>> runs = pack(lookahead.byOrigin(horizon));
        int count = Math.min(runs.size(), MOST_RUNS);
        for (int k = 0; k < count; k++) {
            lookahead.run(runs.get((int) ((long) k * runs.size() / count)));
        }
        return lookahead.predictions;
    }

    /** Groups the measurements by the stop of the last estimate that lies at least the horizon before them. */
    private NavigableMap<Integer, List<Target>> byOrigin(double horizon) {
        NavigableMap<Double, Integer> origins = new TreeMap<>();
        estimates.keySet().forEach(stop -> origins.put(plan.grid().stop(stop), stop));
        double rounding = Math.min(
                horizon / 2,
                Instants.resolution(plan.data().start(), plan.data().end()));
        NavigableMap<Integer, List<Target>> groups = new TreeMap<>();
        for (int series = 0; series < predictions.length; series++) {
            int[] stops = plan.stopsOf(plan.data().observed().get(series));
            for (int index = 0; index < stops.length; index++) {
                Map.Entry<Double, Integer> origin =
                        origins.floorEntry(plan.grid().stop(stops[index]) - horizon + rounding);
                if (origin != null) {
                    groups.computeIfAbsent(origin.getValue(), any -> new ArrayList<>())
                            .add(new Target(series, index, stops[index]));
                }
            }
        }
        return groups;
    }

    /** Deals the groups out to few runs, in each of which a group begins after the one before has ended. */
    private static List<NavigableMap<Integer, List<Target>>> pack(NavigableMap<Integer, List<Target>> groups) {
        Deque<NavigableMap<Integer, List<Target>>> runs = new ArrayDeque<>();
        groups.forEach((origin, targets) -> {
            boolean isFree = !runs.isEmpty()
                    && runs.getFirst().lastEntry().getValue().stream().allMatch(target -> target.stop < origin);
            runs.addLast(isFree ? runs.removeFirst() : new TreeMap<>());
            runs.getLast().put(origin, targets);
        });
        return List.copyOf(runs);
    }

    private void run(NavigableMap<Integer, List<Target>> groups) {
        int[] origins = groups.keySet().stream().mapToInt(stop -> stop).toArray();
        List<Target> targets = groups.values().stream().flatMap(List::stream).toList();
        int[] stops =
                targets.stream().mapToInt(Target::stop).distinct().sorted().toArray();
        Resets resets = new Resets(
                new double[0],
                same -> origins,
                IntStream.of(origins).mapToObj(this::estimate).toList(),
                Map.of(),
                Map.of());
        Simulation run = new Simulator(plan.model(), plan.data(), () -> false)
                .resetting(resets)
                .run(plan, stops);
        List<double[]> series = plan.model().observed().stream()
                .map(column -> run.series(Simulator.nameOf(column, run)))
                .toList();
        targets.forEach(target -> predictions[target.series][target.index] =
                series.get(target.series)[Arrays.binarySearch(stops, target.stop)]);
    }

    private Map<String, Double> estimate(int stop) {
        Map<String, Double> byName = new HashMap<>();
        double[] state = Objects.requireNonNull(estimates.get(stop));
        plan.model().states().forEach(name -> byName.put(name, state[byName.size()]));
        return byName;
    }
}
