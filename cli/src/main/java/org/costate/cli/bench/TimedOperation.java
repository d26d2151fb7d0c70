package org.costate.cli.bench;

import java.util.Locale;

/** What can be timed, in the order of the output. */
enum TimedOperation {
    COST("one run of the model"),
    GRADIENT("a run, and its adjoint"),
    JACOBIAN("a run, and the tangents of all unknowns"),
    FIT("the default fit, from the starts");

    private final String meaning;

    TimedOperation(String meaning) {
        this.meaning = meaning;
    }

    String meaning() {
        return meaning;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
