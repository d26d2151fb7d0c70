package org.costate.results.internal.page;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.results.internal.json.Json;
import org.jspecify.annotations.Nullable;

/** The name and the scale of one side of a chart. */
record Axis(String label, Scale scale, @Nullable Calendar calendar) {
    private static final double MANY_DECADES = 300;

    /** How values are laid along an axis; the script knows these by name. */
    enum Scale {
        LINEAR,
        LOG,
        WHOLE,
        DATE,
        HIDDEN
    }

    static Axis linear(String label) {
        return new Axis(label, Scale.LINEAR, null);
    }

    static Axis counting(String label) {
        return new Axis(label, Scale.WHOLE, null);
    }

    static Axis hidden() {
        return new Axis("", Scale.HIDDEN, null);
    }

    /** Returns an axis that is logarithmic if the values are positive and span decades. */
    static Axis suiting(String label, double[]... values) {
        DoubleSummaryStatistics range = Arrays.stream(values)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        boolean wide = range.getMin() > 0 && range.getMax() > MANY_DECADES * range.getMin();
        return new Axis(label, wide ? Scale.LOG : Scale.LINEAR, null);
    }

    /** Returns an axis for ascending values, which is logarithmic only if most of them would crowd at its start. */
    static Axis along(String label, double[] ascending) {
        int count = ascending.length;
        return count > 0 && ascending[count / 2] < 0.02 * ascending[count - 1]
                ? suiting(label, ascending)
                : linear(label);
    }

    static Axis time(@Nullable Calendar calendar, double[] times) {
        if (calendar == null) {
            return along("t", times);
        }
        ZoneId zone = calendar.zone();
        String name = zone instanceof ZoneOffset ? "UTC" + zone.getId().replace("Z", "") : String.valueOf(zone);
        return new Axis(zone == null ? "date" : "date (" + name + ")", Scale.DATE, calendar);
    }

    /** Returns a value of t as a reader knows it. */
    static String instant(@Nullable Calendar calendar, double time) {
        return calendar == null
                ? "t = " + Numbers.rounded(time, 10)
                : calendar.format(time).replace('T', ' ');
    }

    Json json() {
        Json axis = Json.object().with("label", label).with("scale", scale);
        if (calendar != null) {
            // Not every browser takes an offset for a zone, so such dates are shifted and shown as UTC.
            ZoneId zone = calendar.dateAt(0).getZone().normalized();
            int shift = zone instanceof ZoneOffset offset ? offset.getTotalSeconds() : 0;
            axis.with("origin", calendar.origin().toEpochMilli() / 1000.0 + shift)
                    .with("secondsPerUnit", calendar.secondsPerUnit())
                    .with("zone", zone instanceof ZoneOffset ? "UTC" : zone.getId());
        }
        return axis;
    }
}
