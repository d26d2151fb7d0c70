package org.costate.estimation.internal.binding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.costate.core.Warning;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Setting;

/** Finds the long holes in a series. */
public final class Gaps {
    /** How many usual steps make a step a gap. */
    private static final double LONG = 5;

    private Gaps() {}

    /** Returns the median of the steps between distinct instants, or NaN if there is none. */
    public static double usualStep(double[] times) {
        return quantile(times, 0.5);
    }

    private static double quantile(double[] times, double share) {
        double[] steps = new double[times.length];
        int count = 0;
        for (int i = 1; i < times.length; i++) {
            if (times[i] > times[i - 1]) {
                steps[count++] = times[i] - times[i - 1];
            }
        }
        Arrays.sort(steps, 0, count);
        return count == 0 ? Double.NaN : steps[(int) (share * (count - 1))];
    }

    /** Returns the index of the sample after each gap that reaches into a span, the longest first. */
    public static List<Integer> find(double[] times, double from, double to) {
        // The upper quartile, so that a series with uneven steps is not all gaps.
        double longest = LONG * (1 + 1e-9) * quantile(times, 0.75);
        List<Integer> gaps = new ArrayList<>();
        for (int i = 1; i < times.length; i++) {
            if (times[i] - times[i - 1] > longest && times[i] > from && times[i - 1] < to) {
                gaps.add(i);
            }
        }
        gaps.sort((one, other) -> Double.compare(times[other] - times[other - 1], times[one] - times[one - 1]));
        return gaps;
    }

    /** Returns where a gap lies, for a sentence. */
    public static String describe(double[] times, int after, TimeAxis axis) {
        return "from " + axis.describe(times[after - 1]) + " to " + axis.describe(times[after]);
    }

    static Optional<Warning> warning(Series input, Interpolation how, TimeAxis axis, double from, double to) {
        List<Integer> gaps = find(input.times(), from, to);
        if (gaps.isEmpty()) {
            return Optional.empty();
        }
        int after = gaps.get(0);
        return Optional.of(new Warning(
                "input-gap",
                input.place(after) + ": the input " + input.name() + " has no sample "
                        + describe(input.times(), after, axis) + ", where its usual step is "
                        + axis.duration(usualStep(input.times()))
                        + (gaps.size() > 1 ? " (the longest of " + gaps.size() + " gaps)" : "") + ". It was bridged "
                        + (how == Interpolation.HOLD ? "by holding the last value" : "by interpolation")
                        + "; use " + Setting.FROM + " or " + Setting.TO + " to leave it out."));
    }
}
