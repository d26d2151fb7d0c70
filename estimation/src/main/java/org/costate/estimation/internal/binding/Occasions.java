package org.costate.estimation.internal.binding;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.costate.tape.internal.graph.Port;

/** Lets the time of a table run on where it starts again at a reset, as it does for each period of a crossover study. */
final class Occasions {
    private Occasions() {}

    /**
     * Returns the timeline with each such occasion moved past the one before, by a round number.
     *
     * @throws InputException if the time goes back elsewhere in a table with resets, or if moving it would change a result
     */
    static Timeline unfold(Request request, DoseTable doses, Timeline timeline) {
        Table table = doses.table();
        double[] times = timeline.values();
        double[] moved = null;
        double previous = Double.NaN;
        double shift = 0;
        for (int row : table.rows()) {
            if (times[row] < previous) {
                requireOneSubject(doses, row);
                if (moved == null && Arrays.stream(table.rows()).noneMatch(doses::resets)) {
                    // Without a reset, the rows are only out of order.
                    return timeline;
                }
                requireMovable(request, doses, row, timeline);
                shift = roundedUp(shift + previous - times[row]);
                if (moved == null) {
                    request.warn(new Warning(
                            "time-restarts",
                            table.place(row) + ": the time starts again at this reset, so results give it plus "
                                    + Excerpts.number(shift) + " from here on, and plus more after any later one."));
                    moved = times.clone();
                }
            }
            if (moved != null) {
                moved[row] = times[row] + shift;
            }
            previous = Double.isNaN(times[row]) ? previous : times[row];
        }
        return moved == null ? timeline : Timeline.ofNumbers(moved);
    }

    /** Returns the next larger number that has one digit. */
    private static double roundedUp(double number) {
        return new BigDecimal(Math.nextUp(number))
                .round(new MathContext(1, RoundingMode.UP))
                .doubleValue();
    }

    /** Sorting the rows by time would mix the doses of several subjects into one course. */
    private static void requireOneSubject(DoseTable doses, int row) {
        Table table = doses.table();
        Source subjects = doses.column("ID").orElse(null);
        if (subjects != null
                && Arrays.stream(table.rows())
                                .mapToObj(subjects.column().labels()::get)
                                .distinct()
                                .count()
                        > 1) {
            throw new InputException(table.place(row) + ": the time goes back here, and the rows belong to several"
                    + " subjects. Give " + Setting.GROUP.to(subjects.column().header()) + ".");
        }
    }

    private static void requireMovable(Request request, DoseTable doses, int row, Timeline timeline) {
        Table table = doses.table();
        if (!doses.resets(row)) {
            throw new InputException(table.place(row) + ": the time goes back here, in a table with resets. Put the"
                    + " rows in order, or begin this occasion with an EVID of 3 or 4.");
        }
        ModelDefinition model = request.model();
        boolean readsTime = !model.inputs().isEmpty()
                || !model.functions().isEmpty()
                || !model.delays().isEmpty()
                || model.has(Feature.TIMED_EVENTS)
                || model.tapes().stream().anyMatch(tape -> tape.reads(Port.SIGNAL, ModelDefinition.TIME));
        boolean isAlone = request.tables().equals(List.of(table))
                && model.doses().stream()
                        .allMatch(dose -> request.source(dose.column()).standsIn(table));
        boolean isPlain = timeline.scale() == Timeline.Scale.NUMBERS
                && Arrays.stream(table.rows()).noneMatch(other -> Double.isInfinite(timeline.values()[other]));
        if (readsTime || !isAlone || !isPlain || request.hasWindow()) {
            throw new InputException(table.place(row) + ": the time starts again at this reset. That takes one table of"
                    + " finite numbers, no window, and a model with no input and nothing else that depends on t. Let the"
                    + " time run on, or give each occasion a label of its own for " + Setting.GROUP + ".");
        }
    }
}
