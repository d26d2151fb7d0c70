package org.costate.language.internal.elaboration;

import java.util.Arrays;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Token;

/** What a formula may depend on. Each place in a model allows some of these. */
enum Use {
    PARAMETER("a parameter"),
    UNCERTAIN("a constant that is known only within a range"),
    FIRST("first(...)"),
    TIME("t"),
    INPUT("an input (for its first value, write first(name))"),
    FUNCTION("an unknown function"),
    STATE("a state"),
    DERIVATIVE("a derivative"),
    MEASURED("`measured`, which stands only in `sd` and `within`");

    private final String description;

    Use(String description) {
        this.description = description;
    }

    String description() {
        return description;
    }

    /** A place in a model where a formula stands. */
    enum Place {
        INDEX("an index or a range"),
        NUMBER("this value"),
        CONSTANT("a constant", UNCERTAIN),
        START("a start", FIRST),
        INITIAL_VALUE("an initial value", PARAMETER, UNCERTAIN, FIRST),
        NOISE("a noise level", PARAMETER, UNCERTAIN, FIRST),
        REPORT("a report", PARAMETER, UNCERTAIN, FIRST),
        DEVIATION("an sd", PARAMETER, UNCERTAIN, FIRST, TIME, INPUT, MEASURED),
        ERROR_BOUND("`within`", UNCERTAIN, FIRST, TIME, INPUT, MEASURED),
        DEFINITION("a definition", PARAMETER, UNCERTAIN, FIRST, TIME, INPUT, FUNCTION, STATE, MEASURED),
        DYNAMICS("this formula", PARAMETER, UNCERTAIN, FIRST, TIME, INPUT, FUNCTION, STATE, DERIVATIVE);

        private final String description;
        private final int allowed;

        Place(String description, Use... uses) {
            this.description = description;
            this.allowed = Arrays.stream(uses).mapToInt(Use::bit).sum();
        }

        /** Throws unless this place allows all these uses, which the name at the token brings. */
        void check(int uses, Token at) {
            for (Use use : (uses & ~allowed) == 0 ? new Use[0] : Use.values()) {
                if ((uses & ~allowed & use.bit()) != 0) {
                    throw new Mistake(
                            at,
                            "through `" + at.text() + "`, " + description + " depends on " + use.description()
                                    + ", which it may not");
                }
            }
        }
    }

    int bit() {
        return 1 << ordinal();
    }
}
