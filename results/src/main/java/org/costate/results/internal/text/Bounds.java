package org.costate.results.internal.text;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.interval.Box;
import org.costate.interval.Interval;
import org.costate.interval.Inversion;
import org.costate.interval.Paving;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.results.internal.json.Json;
import org.jspecify.annotations.Nullable;

/** Prints guaranteed results, so that the printed decimals are bounds too. */
public final class Bounds {
    private static final int ALL_DIGITS = 17;
    private static final int VOLUME_DIGITS = 6;

    private Bounds() {}

    /** Writes an interval, rounded outward, with enough digits to show three of its width. */
    public static String text(Interval interval) {
        double lost = Math.ceil(Math.log10(interval.magnitude() / interval.width()));
        return interval.format(Double.isNaN(lost) ? ALL_DIGITS : (int) Math.min(ALL_DIGITS, Math.max(1, lost) + 3));
    }

    /** Returns both bounds, rounded outward; null stands for an empty interval, and for an open end. */
    public static @Nullable List<Optional<BigDecimal>> json(Interval interval) {
        return interval.isEmpty() ? null : List.of(down(interval.lower()), up(interval.upper()));
    }

    public static Json json(Box box) {
        return json(box, Bounds::json);
    }

    private static Json json(Box box, Function<Interval, @Nullable List<Optional<BigDecimal>>> rounding) {
        Json sides = Json.object();
        for (int side = 0; side < box.names().size(); side++) {
            sides.with(box.names().get(side), rounding.apply(box.sides().get(side)));
        }
        return sides;
    }

    /** Describes the inner boxes. Their hull also holds what lies between them, so the JSON says that it is not proved. */
    public static Json inner(Paving paving) {
        Box largest = paving.inner().stream()
                .max(Comparator.comparingDouble(box -> box.volume().lower()))
                .orElse(paving.innerHull());
        return Json.object()
                .with("volume", down(paving.innerVolume()))
                .with("boxes", paving.inner().size())
                .with("largestBox", json(largest, Bounds::inward))
                .with("hull", json(paving.innerHull(), Bounds::inward))
                .with("hullProved", paving.inner().size() == 1);
    }

    /** Returns both bounds so that no number between them lies outside the interval. */
    private static @Nullable List<Optional<BigDecimal>> inward(Interval side) {
        if (side.width() == 0) {
            return Collections.nCopies(2, Optional.of(new BigDecimal(side.lower())));
        }
        return side.isEmpty() ? null : List.of(up(side.lower()), down(side.upper()));
    }

    public static Json outer(Paving paving) {
        return Json.object()
                .with("volume", up(paving.outerVolume()))
                .with("boxes", paving.inner().size() + paving.undecided().size())
                .with("hull", json(paving.outerHull()));
    }

    /** Tells whether a component of a result has an inner box, or its witness. */
    public static boolean holdsASolution(Paving component, Inversion result) {
        return !component.inner().isEmpty()
                || component.mayContain(component.names().stream()
                        .mapToDouble(name -> result.witness().getOrDefault(name, Double.NaN))
                        .toArray());
    }

    public static String innerVolume(Paving paving) {
        return Decimals.down(paving.innerVolume(), VOLUME_DIGITS);
    }

    public static String outerVolume(Paving paving) {
        return Decimals.up(paving.outerVolume(), VOLUME_DIGITS);
    }

    private static Optional<BigDecimal> down(double bound) {
        return Double.isFinite(bound)
                ? Optional.of(new BigDecimal(Decimals.down(bound, ALL_DIGITS)))
                : Optional.empty();
    }

    private static Optional<BigDecimal> up(double bound) {
        return Double.isFinite(bound) ? Optional.of(new BigDecimal(Decimals.up(bound, ALL_DIGITS))) : Optional.empty();
    }

    /** Tells whether the date that is printed for a time is among the instants at which its bounds hold. */
    public static boolean holdAtDate(double time, Calendar calendar) {
        Duration elapsed =
                Duration.between(calendar.origin(), calendar.dateAt(time).toInstant());
        BigDecimal seconds = BigDecimal.valueOf(elapsed.getSeconds()).add(BigDecimal.valueOf(elapsed.getNano(), 9));
        BigDecimal unit = BigDecimal.valueOf(calendar.secondsPerUnit());
        Interval enclosed = Decimals.written(time);
        return new BigDecimal(enclosed.lower()).multiply(unit).compareTo(seconds) <= 0
                && new BigDecimal(enclosed.upper()).multiply(unit).compareTo(seconds) >= 0;
    }
}
