package org.costate.exchange.internal.translation;

import java.util.Optional;
import org.costate.core.InputException;
import org.costate.exchange.internal.math.Origin;
import org.costate.exchange.internal.sbml.SbmlModel.Formula;
import org.jspecify.annotations.Nullable;

/** A name with a value, as the model language sees it: it knows no compartment and no concentration. */
final class Variable {
    /** What gives a variable its values. */
    enum Role {
        /** Its formula, once. */
        CONSTANT,
        /** Its formula, at all times. */
        DEFINITION,
        /** Its formula at first, and then a rate, reactions and events. */
        STATE,
        /** An algebraic rule. Its formula is a first guess. */
        ALGEBRAIC
    }

    final String id;
    final Role role;
    final String note;

    /** Null if the model gives no value. */
    @Nullable
    Formula formula;

    /** The value at the start, where it is known better than from the formula. */
    @Nullable
    Formula initial;

    @Nullable
    Formula rate;

    final Origin origin;

    Variable(String id, Role role, String note, Origin origin) {
        this.id = id;
        this.role = role;
        this.note = note;
        this.origin = origin;
    }

    /** Returns the formula for the value at the start, in the values that others have then. */
    Optional<Formula> atStart() {
        return Optional.ofNullable(initial != null || role == Role.ALGEBRAIC ? initial : formula);
    }

    InputException lacksValue() {
        return origin.error("it has no value, and the model needs one; give it a value or an initial assignment");
    }
}
