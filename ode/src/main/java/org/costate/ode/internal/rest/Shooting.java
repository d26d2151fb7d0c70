package org.costate.ode.internal.rest;

import java.util.Arrays;
import org.costate.core.ModelFailureException;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Directions;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Finds the state that a dosing interval maps to itself by Newton's method, where that is the state which repeating the
 * interval would reach: every mode must decay, and the map must be nearly linear all the way there. The derivatives then
 * follow from one interval, whatever the start was. SteadyDosingTest holds the constants.
 */
final class Shooting {
    /** A mode that has not died away after 2^26 intervals counts as a conserved total. */
    private static final int MOST_SQUARINGS = 26;

    private static final double DIED_AWAY = 1e-20;

    /** By which share of the first correction the map may depart from a straight line along it. */
    private static final double NEARLY_LINEAR = 0.2;

    private static final double LEAST_SHARE = 0.125;
    private static final int MOST_PARTS = 100;
    private static final int MOST_ITERATIONS = 12;

    /** A state that dies away is resolved down to this share of what it once was. */
    private static final double SHARE_OF_PEAK = 1e-3;

    private final StateMap period;
    private final boolean[] held;
    private final boolean isAffine;
    private final double tolerance;
    private final int size;

    /** The inverse of I - M, where M is the map's Jacobian without the columns of the held values. */
    private DMatrixRMaj inverse;

    /**
     * Creates a search.
     *
     * @param held which states the map leaves as they are
     */
    Shooting(StateMap period, boolean[] held, boolean isAffine, double tolerance) {
        this.period = period;
        this.held = held;
        this.isAffine = isAffine;
        this.tolerance = tolerance;
        size = held.length;
        inverse = new DMatrixRMaj(0, 0);
    }

    /**
     * Replaces a state with the one that repeats, and tells whether it could.
     *
     * @param mayCreep whether it may go by parts of leaps, each nearly linear. They stay close to the true way once the fast
     *     modes have died away
     */
    boolean solve(double[] state, boolean mayCreep) {
        double[] point = state;
        double[] residual = residual(point);
        try {
            for (int part = 0; part < MOST_PARTS && invert(); part++) {
                double[] leap = times(residual);
                double[] floors = period.peaks().clone();
                double share = linearShare(point, leap, floors, mayCreep ? LEAST_SHARE : 1);
                if (share == 0) {
                    return false;
                }
                point = along(point, share, leap);
                residual = residual(point);
                if (share == 1) {
                    Arrays.setAll(floors, i -> SHARE_OF_PEAK * floors[i]);
                    return polish(state, point, residual, floors);
                }
            }
            return false;
        } catch (ModelFailureException leaptTooFar) {
            // If the model fails on the true way too, repeating the interval will show it.
            return false;
        }
    }

    /** Returns the largest share of a leap, by halving, at whose middle and end the map is as linear as hoped; or 0. */
    private double linearShare(double[] point, double[] leap, double[] floors, double least) {
        for (double share = 1; share >= least; share /= 2) {
            if (isAffine
                    || (isLinearAt(point, leap, floors, share / 2, share)
                            && isLinearAt(point, leap, floors, share, share))) {
                return share;
            }
        }
        return 0;
    }

    private boolean isLinearAt(double[] point, double[] leap, double[] floors, double place, double share) {
        double[] departure = along(times(residual(along(point, place, leap))), place - 1, leap);
        return norm(departure, floors) <= Math.max(NEARLY_LINEAR * share * norm(leap, floors), tolerance);
    }

    private boolean polish(double[] state, double[] first, double[] firstResidual, double[] floors) {
        double[] point = first;
        double[] residual = firstResidual;
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_ITERATIONS && (isAffine || invert()); iteration++) {
            double[] correction = times(residual);
            double length = norm(correction, floors);
            // Where corrections stop shrinking, they are the steps' own errors, magnified by a slow mode.
            boolean isStuck = !(length < previous / 2);
            point = along(point, 1, correction);
            if (length <= tolerance || (isStuck && norm(residual, floors) <= 10 * tolerance)) {
                System.arraycopy(point, 0, state, 0, size);
                return true;
            } else if (isStuck) {
                return false;
            }
            previous = length;
            residual = residual(point);
        }
        return false;
    }

    private double[] residual(double[] state) {
        return along(period.run(state), -1, state);
    }

    private static double[] along(double[] from, double factor, double[] direction) {
        double[] sum = from.clone();
        Blocks.addMultiple(sum, factor, direction, sum.length);
        return sum;
    }

    private double norm(double[] vector, double[] floors) {
        double norm = 0;
        for (int i = 0; i < size; i++) {
            norm = Math.max(norm, Math.abs(vector[i]) / (Math.max(floors[i], period.peaks()[i]) + Double.MIN_NORMAL));
        }
        return norm;
    }

    /** Sums the powers of M as (I + M)(I + M²)(I + M⁴)…, and tells whether they die away. */
    private boolean invert() {
        DMatrixRMaj power = CommonOps_DDRM.identity(size);
        keep(power.data, size, false);
        Directions none = Directions.single(period.context().coordinateCount());
        period.tangent(new Directions(size, none.columns(), none.weights()), power.data);
        inverse = CommonOps_DDRM.identity(size);
        for (int squarings = 0; squarings <= MOST_SQUARINGS && Blocks.isFinite(power.data); squarings++) {
            if (CommonOps_DDRM.elementMaxAbs(power) < DIED_AWAY) {
                return true;
            }
            CommonOps_DDRM.multAdd(power, inverse.copy(), inverse);
            power = CommonOps_DDRM.mult(power, power, null);
        }
        return false;
    }

    private double[] times(double[] vector) {
        return CommonOps_DDRM.mult(inverse, DMatrixRMaj.wrap(size, 1, vector), null).data;
    }

    /** Keeps only the rows of a block that are held, or only the others. */
    private void keep(double[] block, int count, boolean heldOnes) {
        for (int i = 0; i < size; i++) {
            if (held[i] != heldOnes) {
                Arrays.fill(block, i * count, (i + 1) * count, 0);
            }
        }
    }

    /** Carries tangents from the start of a successful search to the state that it found. */
    void tangent(Directions directions, double[] block) {
        int count = directions.count();
        keep(block, count, true);
        period.tangent(directions, block);
        DMatrixRMaj moved = DMatrixRMaj.wrap(size, count, Arrays.copyOf(block, size * count));
        System.arraycopy(CommonOps_DDRM.mult(inverse, moved, null).data, 0, block, 0, size * count);
    }

    void adjoint(double[] costate, double[] gradient) {
        DMatrixRMaj weights = CommonOps_DDRM.multTransA(inverse, DMatrixRMaj.wrap(size, 1, costate), null);
        System.arraycopy(weights.data, 0, costate, 0, size);
        period.adjoint(costate, gradient);
        keep(costate, 1, true);
    }
}
