package org.costate.interval.internal.search;

import java.util.List;
import org.costate.interval.Interval;

/**
 * The q-relaxed intersection. Measurements are dealt out to 2q + 1 groups. If a point disagrees with at most q of them,
 * it agrees with all of the measurements in all but q groups. With no outlier, that is the plain intersection.
 */
final class RelaxedIntersection {
    private RelaxedIntersection() {}

    static int groups(int tolerated) {
        return 2 * tolerated + 1;
    }

    /** Bounds the numbers that lie in all but so many of some intervals, which are more than that. */
    static Interval of(List<Interval> intervals, int tolerated) {
        if (intervals.size() == 1) {
            return intervals.get(0);
        }
        double[] lowers = intervals.stream()
                .filter(one -> !one.isEmpty())
                .mapToDouble(Interval::lower)
                .sorted()
                .toArray();
        double[] uppers = intervals.stream()
                .filter(one -> !one.isEmpty())
                .mapToDouble(Interval::upper)
                .sorted()
                .toArray();
        int needed = intervals.size() - tolerated;
        if (lowers.length < needed || lowers[needed - 1] > uppers[uppers.length - needed]) {
            return Interval.EMPTY;
        }
        return Interval.of(lowers[needed - 1], uppers[uppers.length - needed]);
    }
}
