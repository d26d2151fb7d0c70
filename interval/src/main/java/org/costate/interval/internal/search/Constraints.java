package org.costate.interval.internal.search;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.EnclosedExperiment;

/**
 * The measurements of all experiments in one sequence, and the unknowns that they are to narrow.
 *
 * @param experimentOf the experiment of each reading
 * @param unknowns the sides of a box
 * @param outliers how many readings a solution may disagree with
 */
record Constraints(
        List<EnclosedExperiment> experiments,
        List<BoundedMeasurement> readings,
        int[] experimentOf,
        BoxAxes unknowns,
        int outliers) {
    static Constraints of(List<EnclosedExperiment> experiments, int[] unknowns, int outliers) {
        List<BoundedMeasurement> readings = experiments.stream()
                .flatMap(experiment -> experiment.readings().stream())
                .toList();
        int[] experimentOf = IntStream.range(0, experiments.size())
                .flatMap(experiment ->
                        experiments.get(experiment).readings().stream().mapToInt(reading -> experiment))
                .toArray();
        return new Constraints(experiments, readings, experimentOf, new BoxAxes(experiments, unknowns), outliers);
    }

    /** Returns the whole parameter port of an experiment, for a box of unknowns. */
    Interval[] parameters(int experiment, Interval[] box) {
        Interval[] parameters = experiments.get(experiment).parameters();
        unknowns.spread(experiment, box, parameters);
        return parameters;
    }
}
