package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.flow.Warp;
import org.costate.interval.internal.problem.EnclosedExperiment;
import org.costate.interval.internal.problem.ParameterRanges;

/** Some parameter slots, as the sides of a box. A slot that is {@code per experiment} has a side for each experiment. */
public final class BoxAxes {
    private final List<String> names = new ArrayList<>();
    private final List<Interval> ranges = new ArrayList<>();
    private final List<Interval> sure = new ArrayList<>();
    private final List<Warp> warps = new ArrayList<>();
    private final int[] slots;

    /** For each experiment, the side of each of the slots. */
    private final int[][] sides;

    /** Takes the warps of all the model's slots. */
    BoxAxes(List<EnclosedExperiment> experiments, int[] slots, List<Warp> allWarps) {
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
                    warps.add(allWarps.get(slots[index]));
                    sure.add(ParameterRanges.inward(model, slots[index]));
                }
                sides[experiment][index] = names.size() - 1;
            }
        }
    }

    public List<String> names() {
        return names;
    }

    public Interval[] ranges() {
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

    /** Returns the side of one of the slots in an experiment. */
    int side(int experiment, int slot) {
        return sides[experiment][Arrays.stream(slots).boxed().toList().indexOf(slot)];
    }

    /**
     * Returns a box a few roundings wide near a point. It holds its midpoint's shortest decimal, and a point of the ranges as
     * they were typed.
     */
    public Interval[] speck(double[] point) {
        Interval[] box = ranges();
        for (int side = 0; side < box.length; side++) {
            Interval inside = sure.get(side);
            if (!inside.isEmpty()) {
                box[side] = Decimals.written(
                        point[side] > inside.lower() ? Math.min(point[side], inside.upper()) : inside.lower());
            }
        }
        return box;
    }

    /** Returns the midpoint of a box, by name. */
    public Map<String, Double> named(Interval[] box) {
        Map<String, Double> point = new LinkedHashMap<>();
        IntStream.range(0, box.length).forEach(side -> point.put(names.get(side), box[side].midpoint()));
        return point;
    }

    /** Returns what a side's variable in Taylor models is linear in. */
    public Warp warp(int side) {
        return warps.get(side);
    }

    /** Returns about the point of a box for which some values of the variables stand. */
    public double[] pointAt(Interval[] box, double[] variables) {
        return IntStream.range(0, box.length)
                .mapToDouble(side -> {
                    Interval values = warp(side).fromVariable(box[side], Interval.of(variables[side]));
                    return values.isEmpty()
                            ? variables[side] * (warp(side) == Warp.RECIPROCAL ? -1 : 1) < 0
                                    ? box[side].lower()
                                    : box[side].upper()
                            : values.midpoint();
                })
                .toArray();
    }
}
