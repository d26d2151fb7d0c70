package org.costate.solvers.internal.search;

import org.costate.core.internal.text.Numbers;

/** Numbers for messages. */
public final class Words {
    private Words() {}

    /** Returns a number to three digits, in a form that the model language reads. */
    public static String brief(double value) {
        return Numbers.rounded(value, 3);
    }

    /** Returns {@code 1 point} or {@code 2 points}. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
