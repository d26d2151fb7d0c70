package org.costate.results.internal.page;

import java.util.List;
import org.costate.interval.Box;
import org.costate.interval.Interval;
import org.costate.interval.Paving;

/** The shadow of a paving on two of its sides, or on one. */
record Projection(Paving paving, int first, int second) {
    /** Stands for the second side of a paving that has only one. */
    static final int NONE = -1;

    private static final int MOST_BOXES = 40_000;
    private static final Interval STRIP = Interval.of(0, 1);

    /** Returns the chart, which is one of so many on its page. */
    Chart chart(String undecidedLabel, int charts) {
        List<double[]> inner = rectangles(paving.inner());
        List<double[]> undecided = rectangles(paving.undecided());
        String x = paving.names().get(first);
        String y = second == NONE ? "" : paving.names().get(second);
        Chart chart = second == NONE
                ? new Chart(x, Axis.linear(x), Axis.hidden())
                : new Chart(y + " against " + x, Axis.linear(x), Axis.linear(y));
        int most = MOST_BOXES / charts;
        if (inner.size() + undecided.size() > most) {
            Raster raster = Raster.around(List.of(inner, undecided));
            undecided = raster.covering(List.of(inner, undecided));
            inner = raster.sampling(inner);
            chart.withNote("The boxes are too many to draw, so they are shown to the nearest cell of a fine grid.");
        }
        return chart.withBoxes(undecidedLabel, "undecided", undecided).withBoxes("inner", "inner", inner);
    }

    /** Boxes that lie behind each other cast the same shadow, which is kept once. */
    private List<double[]> rectangles(List<Box> boxes) {
        record Shadow(Interval x, Interval y) {}
        return boxes.stream()
                .map(box -> new Shadow(
                        box.sides().get(first),
                        second == NONE ? STRIP : box.sides().get(second)))
                .distinct()
                .map(shadow -> new double[] {
                    shadow.x().lower(),
                    shadow.x().upper(),
                    shadow.y().lower(),
                    shadow.y().upper()
                })
                .toList();
    }
}
