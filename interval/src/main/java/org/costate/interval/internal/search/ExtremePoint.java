package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Polytope;
import org.costate.interval.internal.taylor.TaylorModel;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a point of a box that agrees with the data and goes far in some direction, by successive linear programs on
 * the polynomials of Taylor models. It only proposes: the point must then be tested.
 */
final class ExtremePoint {
    /** How far each step may go. The limits shrink, since a curved boundary has no vertex to converge to. */
    private static final double[] MOVES = {2, 1, 0.3, 0.05};

    private final List<Prediction> predictions;
    private final List<Interval> targets;
    private final int tolerated;
    private final int count;

    /** Takes models in so many quantities, the ranges that their polynomials should meet, and how many may miss. */
    ExtremePoint(List<Prediction> predictions, List<Interval> targets, int tolerated, int count) {
        this.predictions = predictions;
        this.targets = targets;
        this.tolerated = tolerated;
        this.count = count;
    }

    /** Returns a point of the cube, or null if none seems to agree. The function gives the direction at a point. */
    double @Nullable [] toward(UnaryOperator<double[]> direction) {
        double[] point = new double[count];
        for (int step = 0; point != null && step < MOVES.length; step++) {
            Polytope polytope = linearizeAt(point);
            for (int quantity = 0; quantity < count; quantity++) {
                polytope.cut(polytope.axis(quantity), TaylorModel.ball(point[quantity], MOVES[step]));
            }
            point = polytope.summit(direction.apply(point));
        }
        return point;
    }

    /** Leaves out the measurements that the point misses most, as many as may be outliers. */
    private Polytope linearizeAt(double[] point) {
        double[][] slopes = new double[predictions.size()][count];
        double[] values = new double[slopes.length];
        Arrays.setAll(values, index -> predictions.get(index).linearize(point, slopes[index]));
        IntStream indices = IntStream.range(0, values.length);
        if (tolerated > 0) {
            indices = indices.boxed()
                    .sorted(Comparator.comparingDouble(index ->
                            -Math.abs(values[index] - targets.get(index).midpoint())
                                    / targets.get(index).radius()))
                    .skip(tolerated)
                    .mapToInt(Integer::intValue);
        }
        Polytope polytope = Polytope.unlimited(count);
        indices.forEach(index -> polytope.cut(
                slopes[index],
                targets.get(index).subtract(TaylorModel.ball(values[index] - Vectors.dot(slopes[index], point), 0))));
        return polytope;
    }
}
