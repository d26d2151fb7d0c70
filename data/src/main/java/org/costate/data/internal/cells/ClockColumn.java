package org.costate.data.internal.cells;

import java.util.Locale;
import java.util.function.Consumer;
import org.costate.core.Warning;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Setting;
import org.costate.data.ReadOptions.Clock;
import org.costate.data.internal.cells.DateText.ClockForm;
import org.jspecify.annotations.Nullable;

/** Reads a column of times that have no date: times of day, readings of a stopwatch, or durations. */
final class ClockColumn {
    private static final long HOUR = DateText.DAY / 24;

    private final CellColumn column;
    private final Conventions conventions;

    /** The microseconds of each row, with 1:30 as an hour and a half; NaN where missing. */
    private final double[] values;

    private final @Nullable ClockForm[] forms;
    private final int[] counts = new int[ClockForm.values().length];

    private ClockColumn(CellColumn column) {
        this.column = column;
        this.conventions = column.conventions();
        values = new double[column.cells().size()];
        forms = new ClockForm[values.length];
        int row = 0;
        for (String cell : column.cells()) {
            values[row] = Double.NaN;
            if (!conventions.isMissing(cell)) {
                DateText time = DateText.parse(cell);
                if (time == null || time.hasDay()) {
                    throw column.fault(row, cell, "is not a time such as 14:30:00. Correct it.");
                }
                values[row] = (double) time.microseconds();
                forms[row] = time.form();
                counts[time.form().ordinal()]++;
            }
            row++;
        }
    }

    static Timeline read(CellColumn column, Consumer<Warning> warnings) {
        return new ClockColumn(column).timeline(warnings);
    }

    private Timeline timeline(Consumer<Warning> warnings) {
        boolean minutes = conventions.options().clock().map(Clock.MS::equals).orElseGet(this::showsMinutes);
        double[] times = minutes ? withMinutes() : values;
        boolean hourless = count(ClockForm.THREE_FIELDS) + count(ClockForm.PLAIN) == 0
                && (minutes || count(ClockForm.TWO_FIELDS) == 0);
        long period = count(ClockForm.WEEKDAY) > 0 ? 7 * DateText.DAY : hourless ? HOUR : DateText.DAY;
        int turns = count(ClockForm.DURATION) > 0 ? 0 : unwrap(times, period);
        if (count(ClockForm.DURATION) == 0) {
            warnings.accept(warning(minutes, period, turns));
        }
        long turn = count(ClockForm.WEEKDAY) > 0 ? DateText.DAY : turns > 0 ? period : 0;
        return new Timeline(Timeline.Scale.CLOCK, times, null, (text, last) -> end(text, minutes), (double) turn);
    }

    private static double end(String text, boolean minutes) {
        DateText time = DateText.parse(text);
        if (time == null || time.hasDay()) {
            return Double.NaN;
        }
        return time.microseconds() / (minutes && time.form() == ClockForm.TWO_FIELDS ? 60.0 : 1);
    }

    private Warning warning(boolean minutes, long period, int turns) {
        String open = count(ClockForm.TWO_FIELDS) == 0
                        || conventions.options().clock().isPresent()
                ? ""
                : " A time such as 1:30 was read as " + (minutes ? "minutes:seconds" : "hours:minutes") + "; "
                        + Setting.CLOCK.to(minutes ? "hm" : "ms") + " says otherwise.";
        String passed = period == HOUR ? " full hour(s)" : period == DateText.DAY ? " midnight(s)" : " week's end(s)";
        return new Warning(
                "no-date",
                conventions.place(0) + ": " + column.describe(column.cells().get(0)) + " has no date, so t is 0 at 0:00"
                        + (turns > 0 ? ", and " + turns + passed + " passed." : ".") + open);
    }

    private int count(ClockForm form) {
        return counts[form.ordinal()];
    }

    /** Tells whether the times of two fields are minutes and seconds. */
    private boolean showsMinutes() {
        String header = column.header().toLowerCase(Locale.ROOT);
        if (count(ClockForm.TWO_FIELDS) == 0) {
            return false;
        }
        if (count(ClockForm.MINUTES) > 0 || header.matches(".*(?<![a-z:])(m|mm|min|minutes):s.*")) {
            return true;
        }
        // A stopwatch shows the hours from the first full hour on, and until then no minute past 59.
        for (int row = 0; row < values.length; row++) {
            if (forms[row] == ClockForm.TWO_FIELDS
                    ? values[row] >= 60 * HOUR
                    : forms[row] != null && values[row] < HOUR) {
                return false;
            }
        }
        if (count(ClockForm.THREE_FIELDS) == 0) {
            return header.matches(".*h:mm:ss.*") && values[0] < HOUR;
        }
        Steps asMinutes = Steps.of(withMinutes());
        Steps asHours = Steps.of(values);
        return asMinutes.turns() == asHours.turns()
                ? asMinutes.longest() < asHours.longest()
                : asMinutes.turns() < asHours.turns();
    }

    private double[] withMinutes() {
        double[] times = values.clone();
        for (int row = 0; row < times.length; row++) {
            times[row] /= forms[row] == ClockForm.TWO_FIELDS ? 60 : 1;
        }
        return times;
    }

    /** A clock that falls back by most of its period has started again. Returns how often it has. */
    private int unwrap(double[] times, long period) {
        // A weekday may skip days, where a time of day that falls by less is more likely out of order.
        double most = period > DateText.DAY ? DateText.DAY : 0.75 * period;
        double previous = Double.NaN;
        int turns = 0;
        int falling = 0;
        for (int row = 0; row < times.length; row++) {
            double shown = times[row];
            falling += shown < previous ? 1 : 0;
            if (2 * falling >= row && falling > 0 && shown - previous > 0.75 * period) {
                throw conventions.error(row, "the times of day run back through midnight. Add a column of dates.");
            }
            turns += previous <= period && previous - shown > most ? 1 : 0;
            times[row] += (double) turns * period;
            previous = Double.isNaN(shown) ? previous : shown;
        }
        return turns;
    }
}
