package org.costate.interval.internal.flow;

import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;

/**
 * Why a set of states could not be carried further. It proves nothing about the true solutions.
 *
 * @param time how far it got
 * @param line the line of the model that is at fault, or 0
 */
public record Obstacle(double time, Kind kind, int line) {
    /** What stood in the way. */
    public enum Kind {
        UNDEFINED,
        UNBOUNDED,
        TOO_MANY_STEPS
    }

    /** Says what happened and what may help, for people. */
    public String describe(ModelText text) {
        String cause =
                switch (kind) {
                    case UNDEFINED ->
                        "a formula at " + text.place(line)
                                + " may be undefined there. Narrow the ranges, or guard its operand,"
                                + " as in sqrt(max(x, 0))";
                    case UNBOUNDED ->
                        "the bounds grow without limit there. Either a solution blows up, or the ranges are too wide for so long"
                                + " a time";
                    case TOO_MANY_STEPS -> "the steps become too short. The model may be stiff, or singular there";
                };
        return "the model cannot be enclosed past t = " + Numbers.brief(time) + ": " + cause;
    }
}
