package org.costate.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Finds what a JSON document lacks of an older one. It may have more, and its texts may be worded otherwise. */
final class JsonDifferences {
    /** Two releases may take other steps, each within the default tolerance of 1e-8 a step. */
    private static final double TOLERANCE = 1e-5;

    private final boolean comparesNumbers;
    private final List<String> found = new ArrayList<>();

    private JsonDifferences(boolean comparesNumbers) {
        this.comparesNumbers = comparesNumbers;
    }

    /** Returns the members that are gone, or of another kind. Arrays may have another length. */
    static List<String> inMembers(Object old, Object current) {
        return new JsonDifferences(false).compare("", old, current);
    }

    /** Returns those members, and the numbers that differ. */
    static List<String> inNumbers(Object old, Object current) {
        return new JsonDifferences(true).compare("", old, current);
    }

    private List<String> compare(String path, Object old, Object current) {
        if (old instanceof Map<?, ?> members && current instanceof Map<?, ?> currentMembers) {
            compareMembers(path, members, currentMembers);
        } else if (old instanceof List<?> elements && current instanceof List<?> currentElements) {
            compareElements(path, elements, currentElements);
        } else if (old != null && (!old.getClass().isInstance(current) || isAnotherNumber(old, current))) {
            found.add(path + " was " + old + ", and is " + current);
        }
        return found;
    }

    private void compareMembers(String path, Map<?, ?> old, Map<?, ?> current) {
        old.forEach((name, value) -> {
            if (current.containsKey(name)) {
                compare(path + "/" + name, value, current.get(name));
            } else {
                found.add(path + "/" + name + " is gone");
            }
        });
    }

    private void compareElements(String path, List<?> old, List<?> current) {
        if (comparesNumbers && old.size() != current.size() && !path.endsWith("/warnings")) {
            found.add(path + " had " + old.size() + " elements, and has " + current.size());
        }
        for (int index = 0; index < Math.min(old.size(), current.size()); index++) {
            compare(path + "/" + index, old.get(index), current.get(index));
        }
    }

    private boolean isAnotherNumber(Object old, Object current) {
        return comparesNumbers
                && old instanceof Double number
                && Math.abs((Double) current - number) > TOLERANCE * Math.abs(number) + 1e-12;
    }
}
