package org.costate.interval.internal.minimum;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Polytope;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.search.Prediction;
import org.costate.interval.internal.taylor.TaylorModel;

/**
 * A cost ½·Σ r² + Σ ℓ + a constant over a box, in which the residuals r and the further terms ℓ are Taylor models.
 *
 * <p>For any number λ, ½·r² ≥ λ·r - ½·λ². So a sum of the models with weights λ lies below the cost, and touches it where
 * λ is r. With the residuals at the box's least point for λ, its slopes cancel, and what it loses is of second order in the
 * box's width, times the residuals. That is what keeps boxes from clustering around a minimum.
 */
final class CostModel {
    private static final int MOST_STEPS = 8;
    private static final int MOST_HALVINGS = 4;
    private static final double CONVERGED = 1e-6;

    /** The residuals, and then the further terms. */
    private final List<Prediction> terms;

    private final int residuals;
    private final double constant;
    private final int count;

    /** Takes models in so many quantities, and a lower bound on the constant. */
    CostModel(List<Prediction> residuals, List<Prediction> further, double constant, int count) {
        this.terms = Stream.concat(residuals.stream(), further.stream()).toList();
        this.residuals = residuals.size();
        this.constant = constant;
        this.count = count;
    }

    /** Returns the same cost with linear models, whose bounds are the better where the box is wide. */
    CostModel flattened() {
        List<Prediction> flat = terms.stream()
                .map(term -> new Prediction(term.model().flattened(), term.quantities()))
                .toList();
        return new CostModel(flat.subList(0, residuals), flat.subList(residuals, flat.size()), constant, count);
    }

    /** A function below the cost: the sum of a model for each experiment, and a constant. */
    record Minorant(List<Prediction> parts, double constant) {
        double least() {
            double least = constant;
            for (Prediction part : parts) {
                least = Rounding.addDown(least, part.model().tightRange().lower());
            }
            return least;
        }

        /** Cuts from the cube the points at which this exceeds a ceiling. */
        void cut(Polytope polytope, int count, double ceiling) {
            double[] slopes = new double[count];
            double room = Rounding.addUp(ceiling, -constant);
            for (Prediction part : parts) {
                double[] own = part.slopes(count);
                for (int quantity = 0; quantity < count; quantity++) {
                    double sum = slopes[quantity] + own[quantity];
                    room = Rounding.addUp(room, Math.abs(Rounding.sumError(slopes[quantity], own[quantity], sum)));
                    slopes[quantity] = sum;
                }
                room = Rounding.addUp(room, -part.model().intercept().lower());
            }
            if (Double.isFinite(room)) {
                polytope.cut(slopes, Interval.of(Double.NEGATIVE_INFINITY, room));
            }
        }
    }

    /** Returns the function below the cost that is nearest to it at a point. */
    Minorant below(double[] point) {
        double[] weights = new double[terms.size()];
        double offset = constant;
        for (int index = 0; index < weights.length; index++) {
            weights[index] =
                    index < residuals ? shrunk(index, terms.get(index).linearize(point, new double[count]), 1) : 1;
            if (index < residuals) {
                offset = Rounding.addDown(
                        offset, Rounding.multiplyDown(-0.5, Rounding.multiplyUp(weights[index], weights[index])));
            }
        }
        // The models of one experiment share their variables.
        Map<List<Integer>, List<Integer>> experiments = IntStream.range(0, weights.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        index -> IntStream.of(terms.get(index).quantities())
                                .boxed()
                                .toList(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<Prediction> parts = experiments.values().stream()
                .map(indices -> new Prediction(
                        TaylorModel.sum(
                                indices.stream()
                                        .map(index -> terms.get(index).model())
                                        .toList(),
                                indices.stream()
                                        .mapToDouble(index -> weights[index])
                                        .toArray()),
                        terms.get(indices.get(0)).quantities()))
                .toList();
        return new Minorant(parts, offset);
    }

    /**
     * Returns the terms that have a say in which side is cut. One that is blind to some side votes for its own however
     * narrow they are, and would have them cut for ever. So it counts only while it can lose its share of the shortfall.
     *
     * @param shortfall how far the lower bound is from ruling the box out
     */
    List<Prediction> voters(double shortfall) {
        return IntStream.range(0, terms.size())
                .filter(index -> loss(index) >= shortfall / terms.size()
                        || Arrays.stream(terms.get(index).slopes(count)).allMatch(slope -> slope != 0))
                .mapToObj(terms::get)
                .toList();
    }

    /** Returns about how much a linear bound on a term can lose of the cost. */
    private double loss(int index) {
        TaylorModel model = terms.get(index).model();
        return model.intercept().width() * (index < residuals ? model.range().magnitude() : 1);
    }

    /** Moves a residual toward zero by a share of its radius. */
    private double shrunk(int index, double value, double share) {
        double size = Math.abs(value) - share * terms.get(index).model().radius();
        return size > 0 && size < Double.POSITIVE_INFINITY ? Math.copySign(size, value) : 0;
    }

    /** Returns about the cost at a point, if each residual moves toward zero by a share of its radius. */
    double estimate(double[] point, double share) {
        return expand(point, share, new double[count], new double[count][count]);
    }

    /** Also adds the gradient and the Gauss-Newton matrix to arrays of zeros. */
    private double expand(double[] point, double share, double[] gradient, double[][] matrix) {
        double cost = constant;
        for (int index = 0; index < terms.size(); index++) {
            double[] slopes = new double[count];
            double value = terms.get(index).linearize(point, slopes);
            double weight = index < residuals ? shrunk(index, value, share) : 1;
            cost += index < residuals ? weight * weight / 2 : value;
            for (int row = 0; weight != 0 && row < count; row++) {
                gradient[row] += weight * slopes[row];
                for (int column = 0; index < residuals && column < count; column++) {
                    matrix[row][column] += slopes[row] * slopes[column];
                }
            }
        }
        return cost;
    }

    /** Returns a point of the cube near where the cost can be least, by Gauss-Newton steps. */
    double[] leastPoint() {
        double[] point = new double[count];
        for (int step = 0; step < MOST_STEPS; step++) {
            double[] gradient = new double[count];
            double[][] matrix = new double[count][count];
            double cost = expand(point, 1, gradient, matrix);
            double[] next = CubeQuadratic.minimize(matrix, gradient, point);
            double[] from = point;
            double lower = estimate(next, 1);
            for (int halving = 0; halving < MOST_HALVINGS && !(lower < cost); halving++) {
                Arrays.setAll(next, quantity -> (next[quantity] + from[quantity]) / 2);
                lower = estimate(next, 1);
            }
            point = lower < cost ? next : point;
            if (!(cost - lower > CONVERGED * Math.abs(cost))) {
                break;
            }
        }
        return point;
    }
}
