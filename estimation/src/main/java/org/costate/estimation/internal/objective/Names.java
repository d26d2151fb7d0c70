package org.costate.estimation.internal.objective;

import java.util.List;

/** Lists of names, for messages. */
public final class Names {
    private static final int MOST_LISTED = 12;

    private Names() {}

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
