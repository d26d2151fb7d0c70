package org.costate.solvers.internal.linear;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.objective.Penalties;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * A banded stand-in M for JᵀJ, found without forming J: the diagonal that the data gives, plus the penalties in full.
 * The diagonal scales the unknowns. The penalties matter because on a fine grid they alone make JᵀJ ill-conditioned.
 */
public final class Preconditioner {

    /** So many give a column's length to about a quarter, which is all that a scaling needs. */
    private static final int PROBES = 8;

    private static final int WIDTH = Penalties.WIDTH;

    private final ScaledObjective objective;
    private final double[][] penaltyBands;
    private final double[][] bands;
    private final double[][] cholesky;
    private final double[] norms;
    private final double[] scale;
    private final double[] probe;
    private final double[] product;
    private boolean[] held;

    public Preconditioner(ScaledObjective objective) {
        this.objective = objective;
        int size = objective.size();
        penaltyBands = objective.unscaled().penaltyBands();
        bands = new double[WIDTH][size];
        cholesky = new double[WIDTH][size];
        norms = new double[size];
        scale = new double[size];
        product = new double[size];
        probe = new double[objective.rows()];
        held = new boolean[size];
    }

    /** Rebuilds M at the position last evaluated. */
    public void update(double[] position) {
        double residualNorm = objective.misfit();
        measureColumns();
        double[] ofPriors = objective.unscaled().priors().factors();
        for (int j = 0; j < norms.length; j++) {
            norms[j] += Math.pow(ofPriors[j] * objective.slope(j), 2);
        }
        double[] shared = sharedAmongKnots();
        for (int j = 0; j < norms.length; j++) {
            for (int d = 0; d < WIDTH && d <= j; d++) {
                bands[d][j] = penaltyBands[d][j] * objective.slope(j) * objective.slope(j - d);
            }
            norms[j] = Math.sqrt(norms[j] + bands[0][j]);
            scale[j] = Scaling.byEffect(
                    scale[j],
                    Math.sqrt(shared[j]),
                    residualNorm,
                    objective.coordinates().reach(j, position[j]));
            bands[0][j] += Math.max(scale[j] * scale[j], 1e-14 * bands[0][j]);
            if (!Double.isFinite(bands[0][j])) {
                throw new ModelFailureException("the derivative with respect to "
                        + objective.coordinates().unknown(j).name() + " overflows");
            }
        }
    }

    /** Finds each column's squared length: one by one if they are few, else as the mean of (Jᵀw)² over random signs. */
    private void measureColumns() {
        int dataRows = objective.unscaled().dataRows();
        Arrays.fill(norms, 0);
        if (norms.length <= PROBES) {
            for (int j = 0; j < norms.length; j++) {
                Arrays.fill(product, 0);
                product[j] = 1;
                objective.multiply(product, probe);
                norms[j] = Vectors.dot(probe, probe, 0, dataRows);
            }
            return;
        }
        SplittableRandom random = new SplittableRandom(1);
        for (int sample = 0; sample < PROBES; sample++) {
            randomSigns(random, probe, dataRows);
            objective.multiplyTransposed(probe, product);
            for (int j = 0; j < norms.length; j++) {
                norms[j] += product[j] * product[j] / PROBES;
            }
        }
    }

    /** Fills the leading rows with ±1, and the rest with 0. */
    static void randomSigns(SplittableRandom random, double[] vector, int leading) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] = i >= leading ? 0 : random.nextBoolean() ? 1 : -1;
        }
    }

    /** Knots of one function share a unit, and a ragged scale would roughen every step, so they share their mean. */
    private double[] sharedAmongKnots() {
        double[] shared = norms.clone();
        int[] positions = objective.problem().freePositions();
        for (ResidualSource.KnotGrid grid : objective.problem().source().functions()) {
            int[] knots = IntStream.range(0, positions.length)
                    .filter(j -> positions[j] >= grid.firstUnknown()
                            && positions[j] < grid.firstUnknown() + grid.times().length)
                    .toArray();
            double mean =
                    Arrays.stream(knots).mapToDouble(j -> norms[j]).average().orElse(0);
            for (int j : knots) {
                shared[j] = mean;
            }
        }
        return shared;
    }

    /** Returns the length of each column of J, or an estimate of it. */
    public double[] columnNorms() {
        return norms;
    }

    /** Factors M on the unknowns that are not held. The array is kept, and must not change until the next call. */
    public void restrict(boolean[] newHeld) {
        held = newHeld;
        for (int j = 0; j < held.length; j++) {
            for (int d = Math.min(j, WIDTH - 1); d >= 0; d--) {
                double sum = d > 0 && (held[j] || held[j - d]) ? 0 : bands[d][j];
                for (int e = d + 1; e < WIDTH && e <= j; e++) {
                    sum -= cholesky[e][j] * cholesky[e - d][j - d];
                }
                cholesky[d][j] = d == 0 ? Math.sqrt(Math.max(sum, 1e-15 * bands[0][j])) : sum / cholesky[0][j - d];
            }
        }
    }

    /** Writes M⁻¹ times a vector, with zeros for the held unknowns. */
    public void solve(double[] vector, double[] result) {
        for (int j = 0; j < result.length; j++) {
            double sum = held[j] ? 0 : vector[j];
            for (int d = 1; d < WIDTH && d <= j; d++) {
                sum -= cholesky[d][j] * result[j - d];
            }
            result[j] = sum / cholesky[0][j];
        }
        for (int j = result.length - 1; j >= 0; j--) {
            double sum = result[j];
            for (int d = 1; d < WIDTH && j + d < result.length; d++) {
                sum -= cholesky[d][j + d] * result[j + d];
            }
            result[j] = sum / cholesky[0][j];
        }
    }

    /** Returns leftᵀ M right. */
    public double inner(double[] left, double[] right) {
        double sum = 0;
        for (int j = 0; j < left.length; j++) {
            sum += bands[0][j] * left[j] * right[j];
            for (int d = 1; d < WIDTH && d <= j; d++) {
                sum += bands[d][j] * (left[j] * right[j - d] + left[j - d] * right[j]);
            }
        }
        return sum;
    }
}
