package org.costate.estimation.internal.objective;

import static org.costate.estimation.internal.noise.PointCost.RESIDUAL;
import static org.costate.estimation.internal.noise.PointCost.SCALE;
import static org.costate.estimation.internal.noise.PointCost.SHAPE;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.estimation.internal.noise.CensoredCost;
import org.costate.estimation.internal.noise.Datum;
import org.costate.estimation.internal.noise.Kinks;
import org.costate.estimation.internal.noise.NoiseDistribution;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.noise.PointCost;

/**
 * A series under its {@link NoiseDistribution}. Each point's curvature in r, ln s and the logarithm of the shape is factored
 * by Cholesky's method into as many rows. Those for the last two exist only if the unknowns move them.
 */
final class LikelihoodTerm extends SeriesTerm {
    /** What is left of a singular matrix's pivot is rounding, of about this share of its diagonal. */
    private static final double SINGULAR = 1e-12;

    private final NoiseDistribution noise;
    private final Kinks kinks;
    private final PointCost cost = new PointCost();
    private final int variables;
    private final int count;

    /** The row of the series' first point, for each variable. */
    private final int[] firstRows;

    /** The upper triangle: {@code factors[v][w][i]} multiplies variable w in point i's row v. */
    private final double[][][] factors;

    /** Creates the term, whose {@link #scaleRows} and {@link #shapeRows} begin at the given rows. */
    LikelihoodTerm(SeriesRows points, Residuals model, Kinks kinks, int firstScaleRow, int firstShapeRow) {
        super(points, model);
        this.kinks = kinks;
        noise = points.series().noise();
        count = points.end() - points.first();
        variables = noise.fitsShape() ? 3 : points.series().level() == NoiseLevel.FITTED ? 2 : 1;
        firstRows = new int[] {points.first(), firstScaleRow, firstShapeRow};
        factors = new double[variables][variables][];
        for (int v = 0; v < variables; v++) {
            for (int w = v; w < variables; w++) {
                factors[v][w] = new double[count];
            }
        }
    }

    static int scaleRows(SeriesRows points) {
        return points.series().level() == NoiseLevel.FITTED ? points.end() - points.first() : 0;
    }

    static int shapeRows(SeriesRows points) {
        return points.series().noise().fitsShape() ? points.end() - points.first() : 0;
    }

    @Override
    public double evaluate(double[] parameters, double[] rho) {
        double sum = 0;
        for (int i = 0; i < points.fitted(); i++) {
            Datum point = points.datum(model, points.first() + i);
            if (point.isCensored()) {
                CensoredCost.price(noise, point, cost);
            } else {
                noise.price(point, cost);
                if (noise.hasKink()) {
                    kinks.round(i, point.residual(), cost);
                }
            }
            sum += cost.value();
            factorize(i, rho);
        }
        return sum;
    }

    @Override
    void useInformation(double[] rho, double pointsPerUnknown) {
        for (int i = 0; i < points.fitted(); i++) {
            Datum point = points.datum(model, points.first() + i);
            if (!point.isCensored()) {
                noise.priceWithInformation(point, pointsPerUnknown, cost);
                factorize(i, rho);
            }
        }
    }

    /** Factors the curvature of the point just priced, and solves for the ρ that gives its slopes. */
    private void factorize(int i, double[] rho) {
        for (int v = 0; v < variables; v++) {
            double pivot = remainder(v, v, i);
            double diagonal = pivot > SINGULAR * cost.curvature(v, v) ? Math.sqrt(pivot) : 0;
            factors[v][v][i] = diagonal;
            for (int w = v + 1; w < variables; w++) {
                factors[v][w][i] = diagonal == 0 ? 0 : remainder(v, w, i) / diagonal;
            }
            double slope = cost.slope(v);
            for (int u = 0; u < v; u++) {
                slope -= factors[u][v][i] * rho[firstRows[u] + i];
            }
            rho[firstRows[v] + i] = diagonal == 0 ? 0 : slope / diagonal;
        }
    }

    private double remainder(int v, int w, int i) {
        double entry = cost.curvature(v, w);
        for (int u = 0; u < v; u++) {
            entry -= factors[u][v][i] * factors[u][w][i];
        }
        return entry;
    }

    @Override
    double factor(int row) {
        return factors[RESIDUAL][RESIDUAL][row - points.first()];
    }

    /** Returns where a variable of the series' first point stands in a vector of {@link Variation#logScales}. */
    private int firstEntry(int variable) {
        return points.first() + (variable == SHAPE ? model.values().length : 0);
    }

    @Override
    public void multiply(Variation change) {
        double[] rows = change.residuals();
        for (int v = 0; v < variables; v++) {
            int row = firstRows[v];
            for (int i = 0; i < count; i++) {
                rows[row + i] = v == RESIDUAL ? factors[v][v][i] * rows[row + i] : 0;
            }
            for (int w = Math.max(v, SCALE); w < variables; w++) {
                addProducts(factors[v][w], change.logScales(), firstEntry(w), rows, row);
            }
        }
    }

    @Override
    public void addTransposed(double[] weights, Variation slopes) {
        for (int w = 0; w < variables; w++) {
            double[] target = w == RESIDUAL ? slopes.residuals() : slopes.logScales();
            Arrays.fill(target, firstEntry(w), firstEntry(w) + count, 0);
            for (int v = 0; v <= w; v++) {
                addProducts(factors[v][w], weights, firstRows[v], target, firstEntry(w));
            }
        }
    }

    private static void addProducts(double[] factor, double[] source, int from, double[] target, int to) {
        for (int i = 0; i < factor.length; i++) {
            target[to + i] += factor[i] * source[from + i];
        }
    }

    @Override
    List<RowBlock> blocks() {
        return IntStream.range(0, variables)
                .mapToObj(v -> new RowBlock(points, v, firstRows[v]))
                .toList();
    }
}
