package org.costate.data.internal.cells;

/**
 * How the rows of a column follow each other in time. Of two ways to read a column, the true one is the more regular.
 *
 * @param turns how many steps run against the direction of most
 * @param longest the size of the largest step
 * @param shortest the size of the smallest step that is not 0
 * @param count how many steps are not 0
 * @param span the distance from the earliest row to the latest
 */
record Steps(int turns, double longest, double shortest, int count, double span) {
    /** Takes the rows' times, with NaN for a missing one. */
    static Steps of(double[] times) {
        int rises = 0;
        int falls = 0;
        double longest = 0;
        double shortest = Double.POSITIVE_INFINITY;
        double earliest = Double.POSITIVE_INFINITY;
        double latest = Double.NEGATIVE_INFINITY;
        double previous = Double.NaN;
        for (double time : times) {
            if (Double.isNaN(time)) {
                continue;
            }
            double size = Math.abs(time - previous);
            if (size > 0) {
                rises += time > previous ? 1 : 0;
                falls += time < previous ? 1 : 0;
                longest = Math.max(longest, size);
                shortest = Math.min(shortest, size);
            }
            earliest = Math.min(earliest, time);
            latest = Math.max(latest, time);
            previous = time;
        }
        return new Steps(Math.min(rises, falls), longest, shortest, rises + falls, latest - earliest);
    }

    /** Returns how many times the longest step is longer than the shortest. */
    double spread() {
        return longest / shortest;
    }

    /** Tells whether all steps are alike, give or take a share of their size. */
    boolean areEven(double share) {
        return turns == 0 && longest <= shortest * (1 + share);
    }
}
