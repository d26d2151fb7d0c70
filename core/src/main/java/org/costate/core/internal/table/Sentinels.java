package org.costate.core.internal.table;

import java.util.Arrays;
import java.util.Optional;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** Notices the numbers that loggers write where they have no value. */
public final class Sentinels {
    private static final double[] KNOWN = {
        99.9,
        99.99,
        999,
        999.9,
        999.99,
        6999,
        7999,
        8888,
        9999,
        9999.9,
        9999.99,
        32_767,
        32_768,
        65_535,
        99_999,
        999_999,
        9_999_999,
        2_147_483_647,
        2_147_483_648.0
    };
    private static final double HUGE = 1e30;

    private Sentinels() {}

    private static boolean isKnown(double value) {
        double size = Math.abs(value);
        return value == -99 || value == -127 || size >= HUGE || Arrays.binarySearch(KNOWN, size) >= 0;
    }

    /** Warns of a well-known sentinel that lies far from the series' other values. Missing ones may be among them. */
    public static Optional<Warning> warning(Series series) {
        double[] values = series.values();
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            if (!isKnown(value) && !Double.isNaN(value)) {
                low = Math.min(low, value);
                high = Math.max(high, value);
            }
        }
        double margin = low <= high ? (high - low) / 2 : 0;
        // A series of positive values, however wide its range, does not dip to -999.
        double floor = low >= 0 && low <= high ? Math.max(0, low - margin) : low - margin;
        for (int i = 0; i < values.length; i++) {
            double value = values[i];
            boolean far = value < floor || value > high + margin;
            // A series that grows through many decades has no sentinel at its top.
            if (far && isKnown(value) && (Math.abs(value) < HUGE || Math.max(-low, high) < Math.sqrt(HUGE))) {
                long count =
                        Arrays.stream(values).filter(other -> other == value).count();
                String shown = Excerpts.number(value);
                return Optional.of(new Warning(
                        "likely-sentinel",
                        series.place(i) + ": " + series.name() + " is " + shown
                                + (count > 1 ? " here and on " + (count - 1) + " more row(s)" : "")
                                + ", which looks like a mark for no value. It was used as a measurement;"
                                + " to leave it out, give " + Setting.MISSING.to(shown) + "."));
            }
        }
        return Optional.empty();
    }
}
