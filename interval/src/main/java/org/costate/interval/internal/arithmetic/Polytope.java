package org.costate.interval.internal.arithmetic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.costate.interval.Interval;
import org.jspecify.annotations.Nullable;

/**
 * The points of the cube [-1, 1]^n that satisfy linear inequalities, for one thread. The dual simplex method, in plain
 * floating point, only proposes multipliers; a bound is then proved from them in rounded arithmetic, so a poor pivot
 * costs width and never truth.
 */
public final class Polytope {
    private static final double NEGLIGIBLE = 1e-11;

    private final int dimension;
    private final int capacity;
    private final List<HalfSpace> faces = new ArrayList<>();
    private long clock;

    /** Where the simplex method stood last. */
    private final double[] vertex;

    /** The points with normal·u ≤ limit. */
    private static final class HalfSpace {
        final double[] normal;
        final double limit;
        final double size;
        long lastUsed;

        HalfSpace(double[] normal, double limit) {
            this.normal = normal;
            this.limit = limit;
            double sum = 0;
            for (double element : normal) {
                sum += Math.abs(element);
            }
            this.size = sum;
        }
    }

    /** Creates a cube that keeps only the cuts that were used last, for one that is asked after every cut. */
    public Polytope(int dimension) {
        this(dimension, 128 + 16 * dimension);
    }

    /** Returns a cube that keeps all cuts. */
    public static Polytope unlimited(int dimension) {
        return new Polytope(dimension, Integer.MAX_VALUE);
    }

    private Polytope(int dimension, int capacity) {
        this.dimension = dimension;
        this.capacity = capacity;
        this.vertex = new double[dimension];
        for (int face = 0; face < 2 * dimension; face++) {
            double[] normal = new double[dimension];
            normal[face / 2] = face % 2 == 0 ? 1 : -1;
            faces.add(new HalfSpace(normal, 1));
        }
    }

    /** Tells whether anything was cut from the cube. */
    public boolean isCut() {
        return faces.size() > 2 * dimension;
    }

    /** Keeps the points at which slopes·u lies in a range that is not empty. */
    public void cut(double[] slopes, Interval range) {
        add(new HalfSpace(slopes, range.upper()));
        add(new HalfSpace(opposite(slopes), -range.lower()));
    }

    private void add(HalfSpace face) {
        if (!(face.limit < face.size && face.size > 0 && Double.isFinite(face.size))) {
            return;
        }
        face.lastUsed = clock++;
        faces.add(face);
        if (faces.size() > capacity) {
            // Forgetting a face only widens the set, and keeps the cost of a long series linear.
            List<HalfSpace> cuts = faces.subList(2 * dimension, faces.size());
            cuts.sort(Comparator.comparingLong(cut -> -cut.lastUsed));
            cuts.subList(cuts.size() * 3 / 4, cuts.size()).clear();
        }
    }

    /** Bounds slopes·u on the set; the result is empty if the set is proved to be. */
    public Interval range(double[] slopes) {
        double upper = greatest(slopes);
        double lower = -greatest(opposite(slopes));
        return lower <= upper && Double.isFinite(lower + upper)
                ? Interval.of(lower, upper)
                : lower > upper ? Interval.EMPTY : Interval.ENTIRE;
    }

    /** Returns a point of the cube near where slopes·u is greatest on the set, or null if that is proved empty. */
    public double @Nullable [] summit(double[] slopes) {
        return greatest(slopes) == Double.NEGATIVE_INFINITY
                ? null
                : Arrays.stream(vertex)
                        .map(element -> element > -1 ? Math.min(1, element) : -1)
                        .toArray();
    }

    /** Returns the slopes of one variable. */
    public double[] axis(int variable) {
        double[] slopes = new double[dimension];
        slopes[variable] = 1;
        return slopes;
    }

    private static double[] opposite(double[] vector) {
        double[] opposite = new double[vector.length];
        for (int i = 0; i < vector.length; i++) {
            opposite[i] = -vector[i];
        }
        return opposite;
    }

    private double greatest(double[] objective) {
        HalfSpace[] basis = new HalfSpace[dimension + 1];
        double[] multipliers = new double[dimension + 1];
        // The columns of the inverse of the matrix whose rows are the basis's normals.
        double[][] inverse = new double[dimension][];
        for (int k = 0; k < dimension; k++) {
            basis[k] = faces.get(objective[k] >= 0 ? 2 * k : 2 * k + 1);
            multipliers[k] = Math.abs(objective[k]);
            inverse[k] = basis[k].normal.clone();
        }
        for (int pivots = 0; pivots < 20 + 10 * dimension; pivots++) {
            HalfSpace entering = mostViolated(basis, inverse);
            if (entering == null) {
                break;
            }
            double[] shares = new double[dimension];
            Arrays.setAll(shares, k -> dot(entering.normal, inverse[k]));
            int leaving = leaving(basis, multipliers, shares, entering);
            if (leaving < 0) {
                if (provesEmpty(basis, shares, entering)) {
                    return Double.NEGATIVE_INFINITY;
                }
                break;
            }
            pivot(inverse, multipliers, shares, leaving);
            basis[leaving] = entering;
        }
        return provedBound(objective, basis, multipliers, dimension);
    }

    private @Nullable HalfSpace mostViolated(HalfSpace[] basis, double[][] inverse) {
        Arrays.fill(vertex, 0);
        for (int k = 0; k < dimension; k++) {
            for (int i = 0; i < dimension; i++) {
                vertex[i] += basis[k].limit * inverse[k][i];
            }
        }
        HalfSpace worst = null;
        double violation = NEGLIGIBLE;
        for (HalfSpace face : faces) {
            double excess = dot(face.normal, vertex) - face.limit;
            if (excess > violation * face.size) {
                violation = excess / face.size;
                worst = face;
            }
        }
        return worst;
    }

    private int leaving(HalfSpace[] basis, double[] multipliers, double[] shares, HalfSpace entering) {
        int leaving = -1;
        for (int k = 0; k < dimension; k++) {
            if (shares[k] * basis[k].size > NEGLIGIBLE * entering.size
                    && (leaving < 0 || multipliers[k] / shares[k] < multipliers[leaving] / shares[leaving])) {
                leaving = k;
            }
        }
        return leaving;
    }

    private void pivot(double[][] inverse, double[] multipliers, double[] shares, int leaving) {
        multipliers[leaving] /= shares[leaving];
        for (int i = 0; i < dimension; i++) {
            inverse[leaving][i] /= shares[leaving];
        }
        for (int k = 0; k < dimension; k++) {
            if (k != leaving) {
                multipliers[k] = Math.max(0, multipliers[k] - shares[k] * multipliers[leaving]);
                for (int i = 0; i < dimension; i++) {
                    inverse[k][i] -= shares[k] * inverse[leaving][i];
                }
            }
        }
    }

    /** No point exists if the faces prove that 0 is at most a negative number. */
    private boolean provesEmpty(HalfSpace[] basis, double[] shares, HalfSpace entering) {
        double[] multipliers = new double[dimension + 1];
        Arrays.setAll(multipliers, k -> k == dimension ? 1 : Math.max(0, -shares[k]));
        basis[dimension] = entering;
        return provedBound(new double[dimension], basis, multipliers, dimension + 1) < 0;
    }

    /** For any multipliers λ ≥ 0, c·u is at most Σ λ·limit plus the 1-norm of c - Σ λ·normal. */
    private double provedBound(double[] objective, HalfSpace[] basis, double[] multipliers, int count) {
        double bound = 0;
        for (int k = 0; k < count; k++) {
            bound = Rounding.addUp(bound, Rounding.multiplyUp(multipliers[k], basis[k].limit));
            basis[k].lastUsed = clock++;
        }
        for (int i = 0; i < dimension; i++) {
            double rest = objective[i];
            double size = Math.abs(rest);
            for (int k = 0; k < count; k++) {
                rest -= multipliers[k] * basis[k].normal[i];
                size += Math.abs(multipliers[k] * basis[k].normal[i]);
            }
            bound = Rounding.addUp(bound, Rounding.inflate(Math.abs(rest) + size * ((count + 2) * 0x1p-53)));
        }
        return Double.isFinite(bound) ? bound : Double.POSITIVE_INFINITY;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
