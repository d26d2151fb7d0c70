package org.costate.data.internal.cells;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.table.Timeline;
import org.costate.core.internal.text.Setting;
import org.costate.data.ReadOptions.DateOrder;
import org.jspecify.annotations.Nullable;

/** Reads the dates at which a window begins and ends, on the clock of the file that they refer to. */
final class WindowEnds implements Timeline.EndReader {
    private final @Nullable DateOrder order;
    private final int year;
    private final @Nullable ZoneId zone;
    private final NavigableMap<Double, Integer> offsets;

    /**
     * Takes what the file's dates showed.
     *
     * @param year that of the first row if the dates have none, and otherwise 0
     * @param offsets the file's own offsets from UTC, by the instant from which each holds
     */
    WindowEnds(@Nullable DateOrder order, int year, @Nullable ZoneId zone, Map<Double, Integer> offsets) {
        this.order = order;
        this.year = year;
        this.zone = zone;
        this.offsets = new TreeMap<>(offsets);
    }

    @Override
    public double read(String text, boolean last) {
        DateText date = year == 0 ? DateText.parse(text) : DateText.parseLoosely(text);
        if (date == null
                || !date.hasDay()
                || (date.separator() != 0 && order == null)
                || (date.lacksYear() && year == 0)) {
            return Double.NaN;
        }
        long day = date.epochDay(order == null ? DateOrder.YMD : order, year);
        if (day == DateText.NO_DAY) {
            return Double.NaN;
        }
        long shown =
                day * DateText.DAY + (date.microseconds() >= 0 ? date.microseconds() : last ? DateText.DAY - 1 : 0);
        if (date.offset() == DateText.NO_OFFSET) {
            return shown - 1e6 * offset(shown, last);
        }
        if (zone == null && offsets.isEmpty()) {
            throw new InputException(
                    (last ? Setting.TO : Setting.FROM).to(text) + " has an offset from UTC, but the data's"
                            + " dates have none. Leave it out, or give them their zone with " + Setting.ZONE + ".");
        }
        return shown - 1e6 * date.offset();
    }

    private int offset(long shown, boolean last) {
        if (zone != null) {
            LocalDateTime local = LocalDateTime.ofEpochSecond(Math.floorDiv(shown, 1_000_000L), 0, ZoneOffset.UTC);
            ZonedDateTime earlier = local.atZone(zone);
            if (!earlier.toLocalDateTime().equals(local)) {
                return zone.getRules().getOffset(local).getTotalSeconds();
            }
            return (last ? earlier.withLaterOffsetAtOverlap() : earlier)
                    .getOffset()
                    .getTotalSeconds();
        }
        // In an hour that came twice, the window takes in both passes.
        IntStream possible = offsets.values().stream()
                .mapToInt(Integer::intValue)
                .filter(offset -> offsetAt(shown - 1e6 * offset) == offset);
        return (last ? possible.min() : possible.max()).orElse(offsetAt((double) shown));
    }

    private int offsetAt(double instant) {
        Map.Entry<Double, Integer> known = offsets.floorEntry(instant);
        known = known == null ? offsets.firstEntry() : known;
        return known == null ? 0 : known.getValue();
    }
}
