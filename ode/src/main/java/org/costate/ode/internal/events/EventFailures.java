package org.costate.ode.internal.events;

import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.dynamics.Context;

/** Words for an event or a dose that cannot be carried out. */
final class EventFailures {
    private EventFailures() {}

    static ModelFailureException at(Context context, int line, double time, String what, String remedy) {
        ModelText text = context.model().text();
        return new ModelFailureException(text.place(line) + ": `" + text.quote(line) + "` " + what + " at t = "
                + Numbers.brief(time) + "; " + remedy);
    }

    /** Refuses a length of time that is negative, or that is zero and must not be. */
    static void requireLength(Context context, int line, String name, double length, boolean mayBeZero) {
        if (length < 0 || (length == 0 && !mayBeZero)) {
            throw at(
                    context,
                    line,
                    context.time(),
                    "has a " + name + " of " + Numbers.brief(length),
                    "it must " + (mayBeZero ? "not be negative" : "be positive")
                            + ", so start from other values, or narrow the bounds");
        }
    }

    static ModelFailureException endless(Context context, int line, double time) {
        return at(
                context,
                line,
                time,
                "runs again and again without end",
                "give the model a way to come to rest there, or end the run before");
    }
}
