package org.costate.interval.internal.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.costate.core.Warning;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.Event;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/** Finds where a proof would be about something other than what the model's author is likely to mean. */
public final class Caveats {
    private Caveats() {}

    public static List<Warning> of(ModelDefinition model) {
        List<Warning> warnings = new ArrayList<>();
        for (Observation observation : model.observations()) {
            String place = model.text().place(observation.line()) + ": ";
            String name = observation.column();
            int first = model.firsts().indexOf(name);
            if (first >= 0 && isUsed(model, model.slots().size() + first)) {
                warnings.add(new Warning(
                        "exact-first",
                        place + name + " is measured with an error, but first(" + name + ") is taken as exact, so the"
                                + " bounds may miss the truth. Write first(" + name + ") + e, and declare \"constant e"
                                + " in [lo, hi]\" with the bounds of that error."));
            }
            if (observation.errorBounds() != null && observation.comparison() != Observation.Comparison.DIFFERENCE) {
                String option = observation.comparison().name().toLowerCase(Locale.ROOT);
                warnings.add(new Warning(
                        "absolute-bound",
                        place + "\"within\" bounds the error of " + name + " in its own units, and \"" + option
                                + "\" plays no part in that. For a share of the value, write a bound such as"
                                + " 0.05*abs(measured)."));
            }
        }
        return warnings;
    }

    /** The start of a parameter counts only if the parameter is held there. */
    private static boolean isUsed(ModelDefinition model, int element) {
        Equations equations = model.equations();
        Stream<Tape> starts = model.slots().stream()
                .filter(slot -> slot.role() == ParameterSlot.Role.FIXED)
                .flatMap(slot -> Stream.ofNullable(slot.startFromData()));
        Stream<Tape> formulas = Stream.of(equations.rates(), equations.initialValues(), equations.observed());
        return Stream.of(formulas, starts, model.events().stream().map(Event::values))
                .flatMap(tapes -> tapes)
                .anyMatch(tape -> tape.reads(Port.PARAMETER, element));
    }
}
