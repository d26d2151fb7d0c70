package org.costate.interval.internal.search;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.Reading;
import org.costate.interval.internal.problem.Trial;

/**
 * The measurements of all experiments in one sequence, and the unknowns that they are to narrow.
 *
 * @param trialOf the experiment of each reading
 * @param unknowns the sides of a box
 * @param outliers how many readings a solution may disagree with
 */
record Evidence(List<Trial> trials, List<Reading> readings, int[] trialOf, Sides unknowns, int outliers) {
    static Evidence of(List<Trial> trials, int[] unknowns, int outliers) {
        List<Reading> readings =
                trials.stream().flatMap(trial -> trial.readings().stream()).toList();
        int[] trialOf = IntStream.range(0, trials.size())
                .flatMap(trial -> trials.get(trial).readings().stream().mapToInt(reading -> trial))
                .toArray();
        return new Evidence(trials, readings, trialOf, new Sides(trials, unknowns), outliers);
    }

    /** Returns the whole parameter port of an experiment, for a box of unknowns. */
    Interval[] parameters(int trial, Interval[] box) {
        Interval[] parameters = trials.get(trial).parameters();
        unknowns.spread(trial, box, parameters);
        return parameters;
    }
}
