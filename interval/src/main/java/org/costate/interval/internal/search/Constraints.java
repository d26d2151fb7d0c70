package org.costate.interval.internal.search;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.EnclosedExperiment;

/**
 * The measurements of all experiments in one sequence, and the unknowns that they are to narrow.
 *
 * @param trialOf the experiment of each reading
 * @param unknowns the sides of a box
 * @param outliers how many readings a solution may disagree with
 */
record Constraints(
        List<EnclosedExperiment> trials,
        List<BoundedMeasurement> readings,
        int[] trialOf,
        BoxAxes unknowns,
        int outliers) {
    static Constraints of(List<EnclosedExperiment> trials, int[] unknowns, int outliers) {
        List<BoundedMeasurement> readings =
                trials.stream().flatMap(trial -> trial.readings().stream()).toList();
        int[] trialOf = IntStream.range(0, trials.size())
                .flatMap(trial -> trials.get(trial).readings().stream().mapToInt(reading -> trial))
                .toArray();
        return new Constraints(trials, readings, trialOf, new BoxAxes(trials, unknowns), outliers);
    }

    /** Returns the whole parameter port of an experiment, for a box of unknowns. */
    Interval[] parameters(int trial, Interval[] box) {
        Interval[] parameters = trials.get(trial).parameters();
        unknowns.spread(trial, box, parameters);
        return parameters;
    }
}
