package org.costate.estimation.internal.objective;

import java.util.List;

/** The names of unknowns and series: {@code k}, {@code k[2]}, {@code k@A}, {@code k[2]@A}. */
public final class Names {
    private static final int MOST_LISTED = 12;

    private Names() {}

    /** Returns the experiment that a name belongs to, or the empty string. */
    public static String experiment(String name) {
        int mark = name.indexOf('@');
        return mark < 0 ? "" : name.substring(mark + 1);
    }

    /** Tells whether a name is the given one, or that of one of its elements, knots or copies. */
    public static boolean covers(String given, String name) {
        String plain = name.replaceFirst("\\[[\\d,]+]", "");
        return given.equals(name)
                || given.equals(plain)
                || given.equals(withoutExperiment(name))
                || given.equals(withoutExperiment(plain));
    }

    private static String withoutExperiment(String name) {
        int mark = name.indexOf('@');
        return mark < 0 ? name : name.substring(0, mark);
    }

    /** Joins names for a message, and counts those that would make it too long. */
    public static String list(List<String> names) {
        if (names.size() > MOST_LISTED) {
            return String.join(", ", names.subList(0, MOST_LISTED - 1)) + " and " + (names.size() - MOST_LISTED + 1)
                    + " more";
        }
        int last = names.size() - 1;
        return last < 1
                ? String.join("", names)
                : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
    }
}
