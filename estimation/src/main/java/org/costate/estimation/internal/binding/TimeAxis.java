package org.costate.estimation.internal.binding;

import java.time.Instant;
import java.util.List;
import org.costate.core.InputException;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.table.Timeline.Scale;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.jspecify.annotations.Nullable;

/** Puts the timelines of one experiment on one axis t, and places the window on it. */
public final class TimeAxis {
    private static final double MICROSECONDS = 1e6;

    private final double origin;
    private final double unit;
    private final @Nullable Calendar calendar;
    private final double from;
    private final double to;

    /** A timeline with the table whose rows count. */
    public record Entry(Table table, Timeline timeline) {}

    /**
     * Finds the earliest date, and reads the window.
     *
     * @throws InputException if the tables tell the time in different ways, or the window cannot be read
     */
    public TimeAxis(List<Entry> entries, Experiment experiment, double secondsPerUnit) {
        Timeline first = entries.isEmpty()
                ? Timeline.ofNumbers(new double[0])
                : entries.get(0).timeline();
        entries.forEach(entry -> checkSameScale(entries.get(0), entry));
        origin = first.scale().hasDates() ? earliest(entries) : startOfFirstDay(entries);
        unit = first.scale() == Scale.NUMBERS ? 1 : secondsPerUnit * MICROSECONDS;
        calendar = first.scale().hasDates()
                ? new Calendar(instant(origin), first.zone(), secondsPerUnit, first.style())
                : null;
        from = experiment.from() == null ? Double.NEGATIVE_INFINITY : end(experiment.from(), false, first);
        to = experiment.to() == null ? Double.POSITIVE_INFINITY : end(experiment.to(), true, first);
        if (from > to) {
            throw new InputException(Setting.FROM.to(String.valueOf(experiment.from())) + " lies after "
                    + Setting.TO.to(String.valueOf(experiment.to())) + ". Swap them.");
        }
    }

    private static Instant instant(double microseconds) {
        long whole = (long) microseconds;
        return Instant.ofEpochSecond(Math.floorDiv(whole, 1_000_000L), Math.floorMod(whole, 1_000_000L) * 1000);
    }

    private static void checkSameScale(Entry first, Entry other) {
        Scale one = first.timeline().scale();
        Scale another = other.timeline().scale();
        if (one != another) {
            throw new InputException(other.table().file() + ": its times are " + another.description()
                    + ", but those of " + first.table().file() + " are " + one.description() + ". "
                    + (one.hasDates() && another.hasDates()
                            ? "Give the local dates their zone with " + Setting.ZONE + ", such as "
                                    + Setting.ZONE.to("Europe/Paris") + "."
                            : "Write the time in the same way in both, or name its column with "
                                    + Setting.COLUMN.to("t", "HEADER") + "."));
        }
    }

    /** In a column of times of day that passes midnight, a later group begins on a later day. */
    private static double startOfFirstDay(List<Entry> entries) {
        double period = entries.stream()
                .mapToDouble(entry -> entry.timeline().period())
                .max()
                .orElse(0);
        return period == 0 ? 0 : Math.floor(earliest(entries) / period) * period;
    }

    private static double earliest(List<Entry> entries) {
        // A table that all groups share does not say when one of them began.
        boolean grouped = entries.stream().anyMatch(entry -> entry.table().groupColumn() >= 0);
        double earliest = Double.POSITIVE_INFINITY;
        for (Entry entry : entries) {
            if (grouped && entry.table().groupColumn() < 0) {
                continue;
            }
            double[] values = entry.timeline().values();
            for (int row : entry.table().rows()) {
                earliest = values[row] < earliest ? values[row] : earliest;
            }
        }
        return Double.isFinite(earliest) ? earliest : 0;
    }

    private double end(String text, boolean last, Timeline timeline) {
        if (text.matches("[-+]?((\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|Infinity)")) {
            return Double.parseDouble(text);
        }
        Timeline.EndReader reader = timeline.reader();
        double value = reader == null ? Double.NaN : reader.read(text, last);
        if (Double.isNaN(value)) {
            throw new InputException(
                    (last ? Setting.TO : Setting.FROM) + " " + Excerpts.quote(text) + " is not understood. "
                            + (timeline.scale().hasDates()
                                    ? "Give a value of t, or a date such as 2024-10-14 or 2024-10-14T08:00."
                                    : "The data has no dates, so give a value of t, such as 3600 or 0.5."));
        }
        return time(value);
    }

    /** Returns t for a value of a timeline. */
    public double time(double value) {
        // Adding 0 turns -0 into 0, which sorts as the same instant.
        return (value - origin) / unit + 0.0;
    }

    public @Nullable Calendar calendar() {
        return calendar;
    }

    double from() {
        return from;
    }

    double to() {
        return to;
    }

    /** Returns an instant the way the ends of a window take it. */
    public String format(double time) {
        return calendar == null || Math.abs(time * unit) > 1e18 ? Excerpts.number(time) : calendar.format(time);
    }

    /** Returns an instant for a sentence. */
    public String describe(double time) {
        return (calendar == null ? "t = " : "") + format(time);
    }

    /** Returns a length of time, with a unit if one is known. */
    public String duration(double length) {
        if (unit == 1) {
            return Excerpts.rounded(length);
        }
        double seconds = length * unit / MICROSECONDS;
        if (seconds >= 3599.999) {
            return seconds >= 86_399.99
                    ? Excerpts.rounded(seconds / 86_400) + " d"
                    : Excerpts.rounded(seconds / 3600) + " h";
        }
        return seconds >= 59.9999 ? Excerpts.rounded(seconds / 60) + " min" : Excerpts.rounded(seconds) + " s";
    }
}
