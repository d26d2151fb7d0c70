package org.costate.estimation.internal.binding;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import org.costate.core.internal.table.DateStyle;
import org.jspecify.annotations.Nullable;

/**
 * Turns values of t back into dates.
 *
 * @param origin the instant at which t is 0
 * @param zone the zone in which to show dates; null if the data had local dates, which were then read as UTC
 */
public record Calendar(Instant origin, @Nullable ZoneId zone, double secondsPerUnit, DateStyle style) {
    /** Returns the date at t, to the millisecond. */
    public ZonedDateTime dateAt(double time) {
        return origin.plusMillis(Math.round(time * secondsPerUnit * 1000)).atZone(zone == null ? ZoneOffset.UTC : zone);
    }

    /** Returns the date at t in ISO 8601, with an offset only if the data had one. */
    public String format(double time) {
        return (zone == null ? DateTimeFormatter.ISO_LOCAL_DATE_TIME : DateTimeFormatter.ISO_OFFSET_DATE_TIME)
                .format(dateAt(time));
    }
}
