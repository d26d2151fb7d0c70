package org.costate.language.internal.elaboration;

import java.util.Arrays;
import org.costate.language.internal.syntax.Mistake;
import org.costate.language.internal.syntax.Token;
import org.jspecify.annotations.Nullable;

/** What a formula may depend on. Each place in a model allows some of these. */
enum Use {
    PARAMETER("a parameter"),
    UNCERTAIN("a constant that is known only within a range"),
    CONDITION("a constant that is given per experiment, or changed by `start steady`"),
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

    /** A place in a model where a formula stands. Each allows what another does, and some more. */
    enum Place {
        INDEX("an index or a range", null),
        NUMBER("this value", null),
        SETUP("this part of an experiment's setup", null, CONDITION),
        CONSTANT("a constant", null, UNCERTAIN, CONDITION),
        START("a start", null, FIRST, CONDITION),
        INITIAL_VALUE("an initial value", CONSTANT, PARAMETER, FIRST),
        SPREAD("the sd of an initial value", INITIAL_VALUE),
        REPORT("a report", INITIAL_VALUE),
        INSTANT("the instant of an event", INITIAL_VALUE),
        DOSE("an option of a dose", INITIAL_VALUE),
        TABLE("a value of a table", INITIAL_VALUE),
        REST("a value for the steady start", INITIAL_VALUE),
        LAG("the lag of a delay", INITIAL_VALUE, TIME),
        ERROR_BOUND("`within`", CONSTANT, FIRST, TIME, INPUT, MEASURED),
        INPUT_ERROR("the `within` of an input", null, MEASURED),
        NOISE("a noise level", LAG, INPUT, FUNCTION, STATE),
        DEFINITION("a definition", LAG, INPUT, FUNCTION, STATE, MEASURED),
        DEVIATION("the noise of a measurement", DEFINITION),
        DYNAMICS("this formula", LAG, INPUT, FUNCTION, STATE, DERIVATIVE);

        private final String description;
        private final int allowed;

        Place(String description, @Nullable Place base, Use... more) {
            this.description = description;
            this.allowed = (base == null ? 0 : base.allowed)
                    | Arrays.stream(more).mapToInt(Use::bit).sum();
        }

        /** Tells whether the model cannot be built without the number that stands here. */
        boolean needsNumber() {
            return this == INDEX || this == NUMBER || this == START;
        }

        /** Throws unless this place allows all these uses, which the name at the token brings. */
        void check(int uses, Token at) {
            int refused = uses & ~allowed;
            if (refused != 0) {
                throw new Mistake(
                        at,
                        "through `" + at.text() + "`, " + description + " depends on "
                                + Use.values()[Integer.numberOfTrailingZeros(refused)].description
                                + ", which it may not");
            }
        }
    }

    int bit() {
        return 1 << ordinal();
    }
}
