package org.costate.core.internal.table;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What was needed to read a column's dates, and a later file of the same source may not show by itself.
 *
 * @param order {@code dmy}, {@code mdy} or {@code ymd}; null if the dates leave no doubt
 * @param zone the zone that the user gave
 */
public record DateStyle(@Nullable String order, @Nullable ZoneId zone) {
    public static final DateStyle NONE = new DateStyle(null, null);
}
