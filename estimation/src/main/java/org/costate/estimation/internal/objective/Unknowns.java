package org.costate.estimation.internal.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Parameter;

/**
 * The source's unknowns with their starts, and which of them are still free. Immutable; the arrays are never written.
 *
 * @param free the position in {@code all} of each free unknown
 */
record Unknowns(List<Parameter> all, int[] free) {
    static Unknowns of(List<Parameter> all) {
        int[] free = new int[all.size()];
        Arrays.setAll(free, j -> j);
        return new Unknowns(all, free);
    }

    List<Parameter> freeOnes() {
        if (free.length == all.size()) {
            return Collections.unmodifiableList(all);
        }
        return Arrays.stream(free).mapToObj(all::get).toList();
    }

    /** Returns the values of all, given those of the free ones. */
    double[] expand(double[] point) {
        double[] values = new double[all.size()];
        for (int k = 0; k < values.length; k++) {
            values[k] = all.get(k).start();
        }
        for (int j = 0; j < free.length; j++) {
            values[free[j]] = point[j];
        }
        return values;
    }

    Unknowns startingAt(double[] point) {
        List<Parameter> moved = new ArrayList<>(all);
        for (int j = 0; j < free.length; j++) {
            moved.set(free[j], all.get(free[j]).withStart(point[j]));
        }
        return new Unknowns(moved, free);
    }

    /** Sets starts; an exact name wins over one that stands for several unknowns. */
    Unknowns withStarts(Map<String, Double> starts) {
        Map<String, Integer> exact = new HashMap<>();
        for (int k = 0; k < all.size(); k++) {
            exact.put(all.get(k).name(), k);
        }
        List<Parameter> moved = new ArrayList<>(all);
        new TreeMap<>(starts).forEach((name, value) -> {
            Integer position = exact.get(name);
            for (int k : position == null ? matching(name) : new int[] {position}) {
                if (position != null || !starts.containsKey(all.get(k).name())) {
                    moved.set(k, all.get(k).withStart(value));
                }
            }
        });
        return new Unknowns(moved, free);
    }

    Unknowns withFixed(String name) {
        int[] fixed = matching(name);
        return new Unknowns(
                all,
                Arrays.stream(free)
                        .filter(k -> Arrays.binarySearch(fixed, k) < 0)
                        .toArray());
    }

    private int[] matching(String name) {
        int[] found = IntStream.range(0, all.size())
                .filter(k -> Names.covers(name, all.get(k).name()))
                .toArray();
        if (found.length == 0) {
            throw missing(name);
        }
        return found;
    }

    InputException missing(String name) {
        List<String> names = freeOnes().stream().map(Parameter::name).toList();
        return new InputException("no unknown is named " + name
                + (names.isEmpty() ? "; the problem has none" : "; choose among " + Names.list(names)));
    }
}
