package org.costate.interval.internal.problem;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.core.internal.text.Setting;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** The range of each parameter slot of a model. */
public final class ParameterRanges {
    /** A proof uses only {@code within}, so what a fit assumes of the noise and of the parameters plays no part in it. */
    private static final Backend BACKEND = Backend.claiming(
            "guaranteed methods",
            Feature.TIMED_EVENTS,
            Feature.CONDITIONS,
            Feature.PREDICTED_DEVIATIONS,
            Feature.HEAVY_TAILS,
            Feature.COUNTS,
            Feature.PRIORS);

    private ParameterRanges() {}

    /**
     * Encloses the slots. The values of {@code first} follow them; they, and what is fixed by them, are left as the whole
     * line. Last come the constants per experiment, with their defaults.
     *
     * @param needed marks the slots that matter, and so must have a finite range
     */
    public static Interval[] of(ModelDefinition model, IntPredicate needed) {
        BACKEND.require(model);
        Interval[] ends = IntervalProgram.evaluate(model.equations().ranges(), Valuation.NONE);
        Interval[] ranges = new Interval[model.parameterCount()];
        Arrays.fill(ranges, Interval.ENTIRE);
        for (int index = 0; index < model.slots().size(); index++) {
            ParameterSlot slot = model.slots().get(index);
            if (slot.role() == ParameterSlot.Role.FIXED && slot.startFromData() != null) {
                continue;
            }
            ranges[index] = slot.role() == ParameterSlot.Role.FIXED
                    ? fixedValue(slot)
                    : ends[2 * index].hull(ends[2 * index + 1]);
            if (needed.test(index) && !ranges[index].isBounded()) {
                throw model.text()
                        .error(
                                slot.line(),
                                slot.name()
                                        + " has no finite range, which guaranteed methods need. Add \"in [lo, hi]\","
                                        + " or hold it at a value with " + Setting.FIX + ".");
            }
        }
        for (int index = 0; index < model.constants().size(); index++) {
            Tape value = model.constants().get(index).value();
            if (value != null) {
                ranges[model.firstConstant() + index] = IntervalProgram.evaluate(value, Valuation.NONE)[0];
            }
        }
        return ranges;
    }

    private static Interval fixedValue(ParameterSlot slot) {
        Tape typed = slot.typedStart();
        return typed == null
                ? Decimals.written(slot.parameter().start())
                : IntervalProgram.evaluate(typed, Valuation.NONE)[0];
    }

    /** Returns the numbers that are surely in a slot's range, which rounding may leave empty. */
    public static Interval inward(ModelDefinition model, int slot) {
        Interval[] ends = IntervalProgram.evaluate(model.equations().ranges(), Valuation.NONE);
        double lower = ends[2 * slot].upper();
        double upper = ends[2 * slot + 1].lower();
        return lower <= upper ? Interval.of(lower, upper) : Interval.EMPTY;
    }

    /** Returns the slots that are to be estimated. */
    public static int[] unknowns(ModelDefinition model) {
        return IntStream.range(0, model.slots().size())
                .filter(index -> model.slots().get(index).role() == ParameterSlot.Role.UNKNOWN)
                .toArray();
    }

    /** Returns the slots that are not fixed, and that any of some tapes reads. */
    public static int[] varyingIn(ModelDefinition model, Tape... tapes) {
        return IntStream.range(0, model.slots().size())
                .filter(index -> model.slots().get(index).role() != ParameterSlot.Role.FIXED)
                .filter(index -> Arrays.stream(tapes).anyMatch(tape -> tape.reads(Port.PARAMETER, index)))
                .toArray();
    }

    /** Returns the slots that are not fixed, and that any of some tapes or the right side of an event reads. */
    public static int[] varyingInRun(ModelDefinition model, Tape... tapes) {
        Stream<Tape> assigned = model.events().stream().map(Event::values);
        return varyingIn(model, Stream.concat(Stream.of(tapes), assigned).toArray(Tape[]::new));
    }

    /** Returns all ranges, with those of some slots replaced by the sides of a box. */
    public static Interval[] replace(Interval[] ranges, int[] slots, Interval[] box) {
        Interval[] replaced = ranges.clone();
        for (int side = 0; side < slots.length; side++) {
            replaced[slots[side]] = box[side];
        }
        return replaced;
    }
}
