package org.costate.results.internal.page;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.core.internal.table.Series;

/**
 * One thing drawn in a chart. Values that are not finite are not drawn.
 *
 * @param colour a name that the style sheet gives a colour
 * @param columns the values, or for a band or ranges the lower and the upper ones
 */
record Layer(Shape shape, String label, String colour, List<double[]> columns) {
    /** The script and the style sheet know these by name. */
    enum Shape {
        LINE,
        POINTS,
        /** Points that are joined. */
        PATH,
        /** A line that keeps each value until the next. */
        STEPS,
        /** Thinned points, joined so that they fill the space which all of them would. */
        CLOUD,
        BARS,
        BAND,
        /** Guaranteed bounds, which are never rounded inward. */
        BOUNDS;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Layer of(Shape shape, String label, String colour, double[]... columns) {
        return new Layer(shape, label, colour, List.of(columns));
    }

    static Layer line(String label, double[] values) {
        return of(Shape.LINE, label, "model", values);
    }

    /** Returns a number for each cell of a series as points. Those of censored cells stand apart, in colours of their own. */
    static Layer[] cells(Series series, double[] values, String label, Abscissa abscissa) {
        IntFunction<double[]> onSide = side -> abscissa.arrange(IntStream.range(0, values.length)
                .mapToDouble(i -> series.censoringOf(i).side() == side ? values[i] : Double.NaN)
                .toArray());
        Layer plain = of(Shape.POINTS, label, "measured", onSide.apply(0));
        return series.firstCensored() < 0
                ? new Layer[] {plain}
                : new Layer[] {
                    plain,
                    of(Shape.POINTS, "below the limit", "below", onSide.apply(-1)),
                    of(Shape.POINTS, "above the limit", "above", onSide.apply(1))
                };
    }

    static Layer band(double[] lower, double[] upper) {
        return of(Shape.BAND, "95% confidence band", "band", lower, upper);
    }

    /** Returns this layer as it is drawn once thinned. Peaks alone would look like stripes above and below the rest. */
    Layer thinned() {
        return shape == Shape.POINTS && colour.equals("measured")
                ? new Layer(Shape.CLOUD, label, "cloud", columns)
                : this;
    }

    boolean isEmpty() {
        return columns.stream().allMatch(column -> Arrays.stream(column).noneMatch(Double::isFinite));
    }
}
