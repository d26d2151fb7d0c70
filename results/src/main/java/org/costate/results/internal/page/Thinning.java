package org.costate.results.internal.page;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses which rows of a long series to draw, so that no peak is lost. */
final class Thinning {
    /** Rows kept from each stretch whatever their values, so that a cloud of points is not drawn hollow. */
    private static final int SAMPLES = 4;

    private Thinning() {}

    /**
     * Cuts the rows into short stretches, and keeps the lowest and the highest value of each column in each. A stretch is
     * short both in x and in rows, so that neither sparse parts nor bursts lose their shape.
     *
     * @param x ascending
     * @return at most {@code most} ascending rows, if that leaves room for one stretch
     */
    static int[] rows(double[] x, List<double[]> columns, int most) {
        int count = x.length;
        if (count <= most) {
            return IntStream.range(0, count).toArray();
        }
        // Either limit may end a stretch, so there can be twice this many.
        int stretches = Math.max(1, (most - 1) / (2 * (SAMPLES + 3 * columns.size())));
        int length = (count + stretches - 1) / stretches;
        double width = (x[count - 1] - x[0]) / stretches;
        BitSet kept = new BitSet(count);
        int from = 0;
        while (from < count) {
            int to = from + 1;
            while (to < count && to - from < length && x[to] - x[from] <= width) {
                to++;
            }
            for (int sample = 0; sample < SAMPLES; sample++) {
                kept.set(from + (to - from) * sample / SAMPLES);
            }
            for (double[] column : columns) {
                keepExtremes(column, from, to, kept);
            }
            from = to;
        }
        kept.set(count - 1);
        return kept.stream().toArray();
    }

    /** A missing value is kept too, since it breaks a line. */
    private static void keepExtremes(double[] column, int from, int to, BitSet kept) {
        int lowest = -1;
        int highest = -1;
        int missing = from;
        for (int row = from; row < to; row++) {
            if (!Double.isFinite(column[row])) {
                missing = row;
                continue;
            }
            lowest = lowest < 0 || column[row] < column[lowest] ? row : lowest;
            highest = highest < 0 || column[row] > column[highest] ? row : highest;
        }
        kept.set(missing);
        kept.set(Math.max(from, lowest));
        kept.set(Math.max(from, highest));
    }
}
