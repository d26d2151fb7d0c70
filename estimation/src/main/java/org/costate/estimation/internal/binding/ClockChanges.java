package org.costate.estimation.internal.binding;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.List;
import java.util.Optional;
import org.costate.core.Warning;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Setting;
import org.jspecify.annotations.Nullable;

/** Recognises the marks that summer time leaves in dates whose zone was not given. */
public final class ClockChanges {
    private static final double HOUR = 3600;

    /** One zone for each widely used rule and hour of change. */
    private static final List<String> ZONES = List.of(
            "Europe/London",
            "Europe/Paris",
            "Europe/Athens",
            "America/New_York",
            "America/Mexico_City",
            "America/Santiago",
            "America/Sao_Paulo",
            "Australia/Sydney",
            "Pacific/Auckland",
            "Asia/Jerusalem",
            "Africa/Cairo");

    private ClockChanges() {}

    /** Tells whether the sample at an index repeats its predecessor because the clocks went back. */
    static boolean repeatsHour(double[] times, int index, @Nullable Calendar calendar) {
        if (calendar == null || calendar.zone() != null) {
            return false;
        }
        double time = times[index];
        int before = Samples.countBefore(times, time - 1.01 * HOUR / calendar.secondsPerUnit()) - 1;
        int after = Samples.countUpTo(times, time + 1.01 * HOUR / calendar.secondsPerUnit());
        int copies = copies(times, index);
        // Replicates repeat the instants around as well.
        boolean alone = (before < 0 || copies(times, before) < copies)
                && (after >= times.length || copies(times, after) < copies);
        return alone && changesAt(calendar, time, false);
    }

    private static int copies(double[] times, int index) {
        return Samples.countUpTo(times, times[index]) - Samples.countBefore(times, times[index]);
    }

    /** Warns of the first hour in a span that the series skips or runs through twice at a change of the clocks. */
    public static Optional<Warning> warning(Series series, TimeAxis axis, double from, double to) {
        Calendar calendar = axis.calendar();
        if (calendar == null || calendar.zone() != null || series.size() < 3) {
            return Optional.empty();
        }
        double[] times = series.times();
        double hour = HOUR / calendar.secondsPerUnit();
        double usual = Gaps.usualStep(times);
        int end = Samples.countUpTo(times, to);
        for (int i = Samples.countBefore(times, from) + 1; i < end && usual <= 1.01 * hour; i++) {
            double step = times[i] - times[i - 1];
            boolean skips =
                    Math.abs(step - usual - hour) < usual / 2 && changesAt(calendar, times[i - 1] + step / 2, true);
            boolean repeats = step == 0 ? repeatsHour(times, i, calendar) : goesBack(series, i, usual, calendar);
            if (skips || repeats) {
                return Optional.of(new Warning(
                        "clock-change",
                        series.place(i) + ": the dates " + (skips ? "skip" : "repeat") + " an hour at "
                                + axis.describe(times[i]) + ", as when the clocks change. If so, all later times"
                                + " are off by an hour: give " + Setting.ZONE + ", such as "
                                + Setting.ZONE.to("Europe/Paris") + "."));
            }
        }
        return Optional.empty();
    }

    /** A logger that jitters repeats no instant; the two passes through the hour show as interleaved lines. */
    static boolean goesBack(Series series, int index, double usual, @Nullable Calendar calendar) {
        int[] lines = series.lines();
        if (calendar == null || calendar.zone() != null || index < 2) {
            return false;
        }
        boolean zigzag = (lines[index] > lines[index - 1]) != (lines[index - 1] > lines[index - 2]);
        double[] times = series.times();
        return zigzag
                && times[index - 2] < times[index - 1]
                && times[index - 1] < times[index]
                && times[index] - times[index - 2] < 1.5 * usual
                && changesAt(calendar, times[index - 1], false);
    }

    private static boolean changesAt(Calendar calendar, double time, boolean forward) {
        LocalDateTime local = calendar.dateAt(time).toLocalDateTime();
        if (local.getHour() > 3 && local.getHour() < 23) {
            return false;
        }
        for (String zone : ZONES) {
            ZoneOffsetTransition change = ZoneId.of(zone).getRules().getTransition(local);
            if (change != null && change.isGap() == forward) {
                return true;
            }
        }
        return false;
    }
}
