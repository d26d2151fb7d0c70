package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.List;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.EnclosedExperiment;

/** Some parameter slots, as the sides of a box. A slot that is {@code per experiment} has a side for each experiment. */
final class BoxAxes {
    private final List<String> names = new ArrayList<>();
    private final List<Interval> ranges = new ArrayList<>();
    private final int[] slots;

    /** For each experiment, the side of each of the slots. */
    private final int[][] sides;

    BoxAxes(List<EnclosedExperiment> experiments, int[] slots) {
        ModelDefinition model = experiments.get(0).model();
        this.slots = slots;
        this.sides = new int[experiments.size()][slots.length];
        for (int index = 0; index < slots.length; index++) {
            ParameterSlot slot = model.slots().get(slots[index]);
            boolean separate = slot.perExperiment() && experiments.size() > 1;
            for (int experiment = 0; experiment < experiments.size(); experiment++) {
                if (separate || experiment == 0) {
                    names.add(slot.name()
                            + (separate
                                    ? "@" + experiments.get(experiment).data().name()
                                    : ""));
                    ranges.add(experiments.get(experiment).parameters()[slots[index]]);
                }
                sides[experiment][index] = names.size() - 1;
            }
        }
    }

    List<String> names() {
        return names;
    }

    Interval[] ranges() {
        return ranges.toArray(Interval[]::new);
    }

    /** Writes a box into an experiment's parameter port. */
    void spread(int experiment, Interval[] box, Interval[] parameters) {
        for (int index = 0; index < slots.length; index++) {
            parameters[slots[index]] = box[sides[experiment][index]];
        }
    }

    /** Writes an experiment's parameter port into a box. */
    void gather(int experiment, Interval[] parameters, Interval[] box) {
        for (int index = 0; index < slots.length; index++) {
            box[sides[experiment][index]] = parameters[slots[index]];
        }
    }

    /** Turns an experiment's slopes in the slots into slopes in all sides. */
    double[] widen(int experiment, double[] slopes) {
        double[] all = new double[names.size()];
        for (int index = 0; index < slots.length; index++) {
            all[sides[experiment][index]] = slopes[index];
        }
        return all;
    }
}
