package org.costate.solvers.internal.blackbox;

import java.util.List;

/**
 * What a black box gives for each measured point. The arrays are shared, and never written.
 *
 * @param rounding the standard deviation of each value's rounding, as far as its digits show it
 */
public record BlackBoxPrediction(double[] values, double[] rounding) {
    /** A double has more digits than this, so a number that needs them all was not rounded for print. */
    private static final int MOST_DIGITS = 13;

    /**
     * Takes numbers that were printed in one format, and reads it from them. No number has more significant digits or
     * more decimals than the format, so the most that any has bounds the rounding of all, whichever the format fixes.
     */
    public static BlackBoxPrediction of(double[] values) {
        double[] rounding = new double[values.length];
        int digits = 1;
        int lastPlace = Integer.MAX_VALUE;
        for (double value : values) {
            if (value != 0) {
                int first = firstPlace(value);
                int last = first;
                while (!endsAt(value, last)) {
                    last--;
                    if (first - last == MOST_DIGITS) {
                        return new BlackBoxPrediction(values, rounding);
                    }
                }
                digits = Math.max(digits, first - last + 1);
                lastPlace = Math.min(lastPlace, last);
            }
        }
        for (int i = 0; i < values.length && lastPlace < Integer.MAX_VALUE; i++) {
            int place = values[i] == 0 ? lastPlace : Math.max(lastPlace, firstPlace(values[i]) - digits + 1);
            rounding[i] = Math.pow(10, place) / Math.sqrt(12);
        }
        return new BlackBoxPrediction(values, rounding);
    }

    private static int firstPlace(double value) {
        return (int) Math.floor(Math.log10(Math.abs(value)));
    }

    private static boolean endsAt(double value, int place) {
        double units = value / Math.pow(10, place);
        return Math.abs(units - Math.rint(units)) <= 4 * Math.ulp(units);
    }

    /** Returns several predictions one after the other. */
    public static BlackBoxPrediction join(List<BlackBoxPrediction> parts) {
        int count = parts.stream().mapToInt(part -> part.values.length).sum();
        BlackBoxPrediction whole = new BlackBoxPrediction(new double[count], new double[count]);
        int next = 0;
        for (BlackBoxPrediction part : parts) {
            System.arraycopy(part.values, 0, whole.values, next, part.values.length);
            System.arraycopy(part.rounding, 0, whole.rounding, next, part.values.length);
            next += part.values.length;
        }
        return whole;
    }
}
