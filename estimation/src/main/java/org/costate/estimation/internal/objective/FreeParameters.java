package org.costate.estimation.internal.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Parameter;

/**
 * A source's parameters with their starts, and which of them are free. This is the one place that says so, whether
 * the model fixed the others or the problem did. Immutable; the arrays are never written.
 *
 * @param free the position in {@code all} of each free unknown
 */
record FreeParameters(ResidualSource source, List<Parameter> all, int[] free) {
    private static final Pattern INDEX = Pattern.compile("\\[[\\d,]+]");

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

    FreeParameters startingAt(double[] point) {
        List<Parameter> moved = new ArrayList<>(all);
        for (int j = 0; j < free.length; j++) {
            moved.set(free[j], all.get(free[j]).withStart(point[j]));
        }
        return new FreeParameters(source, moved, free);
    }

    /** Sets starts; an exact name wins over one that stands for several unknowns. */
    FreeParameters withStarts(Map<String, Double> starts) {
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
        return new FreeParameters(source, moved, free);
    }

    FreeParameters withFixed(String name) {
        int[] fixed = matching(name);
        return new FreeParameters(
                source,
                all,
                Arrays.stream(free)
                        .filter(k -> Arrays.binarySearch(fixed, k) < 0)
                        .toArray());
    }

    private int[] matching(String name) {
        int[] found =
                IntStream.range(0, all.size()).filter(k -> covers(name, k)).toArray();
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

    /** Returns a parameter's name without that of its experiment. */
    String nameInModel(int k) {
        String name = all.get(k).name();
        String experiment = source.experimentOf(k);
        return experiment.isEmpty() ? name : name.substring(0, name.length() - experiment.length() - 1);
    }

    /** Tells whether a name is that of a parameter, or of its array or function, with or without its experiment. */
    private boolean covers(String given, int k) {
        String own = nameInModel(k);
        String whole = INDEX.matcher(own).replaceFirst("");
        String suffix = all.get(k).name().substring(own.length());
        return given.equals(own) || given.equals(whole) || given.equals(own + suffix) || given.equals(whole + suffix);
    }
}
