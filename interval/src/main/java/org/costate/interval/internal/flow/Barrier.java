package org.costate.interval.internal.flow;

import java.util.Arrays;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.taylor.AffineRates;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Bounds from one side the solutions of linear equations in which no state lowers the rate of another, by Müller's theorem:
 * a curve that starts above them stays above them if it rises at least as fast as the rates on it can.
 *
 * <p>The curve is a straight line. The rates' bounds are convex along it, so it is enough to check both ends. Newton's
 * method finds the line of the implicit Euler step, lifted and tilted by as much as its start needs. That works for steps
 * of any stiffness, and ranges of any width.
 */
final class Barrier {
    private static final int MOST_ITERATIONS = 10;

    /** For each unit by which its end is tilted up, the line is lifted by this. Any positive share gives a solution. */
    private static final double LIFT = 0.5;

    /** Newton's method aims this share of the states beyond what is needed, so that roundings do not undo it. */
    private static final double MARGIN = 1e-12;

    private final AffineRates rates;
    private final int size;
    private final DMatrixRMaj matrix;
    private final DMatrixRMaj residuals;
    private final DMatrixRMaj change;
    private final LinearSolverDense<DMatrixRMaj> solver;

    /** The line's start and end, and its tilt. For a lower bound they are negated, like the rates. */
    private final double[] start;

    private final double[] end;
    private final double[] tilt;
    private final double[] point;

    /** Marks the states whose line needs no tilt. */
    private final boolean[] level;

    private int sign;
    private Interval step = Interval.EMPTY;

    Barrier(AffineRates rates, int size) {
        this.rates = rates;
        this.size = size;
        this.matrix = new DMatrixRMaj(2 * size, 2 * size);
        this.residuals = new DMatrixRMaj(2 * size, 1);
        this.change = residuals.createLike();
        this.solver = LinearSolverFactory_DDRM.lu(2 * size);
        this.start = new double[size];
        this.end = new double[size];
        this.tilt = new double[size];
        this.point = new double[size];
        this.level = new boolean[size];
    }

    /**
     * Moves a bound across a step, in place, and tells whether it could.
     *
     * @param side 1 for an upper bound, -1 for a lower one
     * @param before the rates' terms at the start; between the two ends they lie within the blend of both
     */
    boolean cross(double[] bound, int side, Interval length, double[] before, double[] after) {
        sign = side;
        step = length;
        Arrays.fill(tilt, 0);
        Arrays.setAll(end, state -> sign * bound[state]);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            Arrays.setAll(start, state -> sign * bound[state] + LIFT * tilt[state]);
            boolean atStart = check(false, before);
            if (check(true, after) && atStart && iteration > 0 && startsAbove(bound)) {
                Arrays.setAll(bound, state -> sign * end[state]);
                return true;
            }
            if (!solver.setA(matrix)) {
                return false;
            }
            solver.solve(residuals, change);
            for (int state = 0; state < size; state++) {
                end[state] -= change.data[state];
                tilt[state] = level[state] ? 0 : tilt[state] - change.data[size + state];
            }
        }
        return false;
    }

    /** Tells whether the line is proved steep enough at one of its ends, and writes Newton's rows for that end. */
    private boolean check(boolean atEnd, double[] terms) {
        double[] there = atEnd ? end : start;
        Arrays.setAll(point, state -> sign * there[state]);
        rates.evaluate(point, terms);
        boolean steep = true;
        for (int state = 0; state < size; state++) {
            double rate = rates.bound(state, sign);
            double slack = Rounding.addDown(
                    Rounding.addDown(end[state], -start[state]),
                    -Rounding.multiplyUp(rate, rate > 0 ? step.upper() : step.lower()));
            steep &= slack >= 0 && Double.isFinite(slack + end[state] + start[state]);
            writeRow(state, atEnd, slack);
        }
        return steep;
    }

    /** At the end the slack is to equal the tilt. At the start either of the two is to be zero, and neither negative. */
    private void writeRow(int state, boolean atEnd, double slack) {
        int row = atEnd ? state : size + state;
        double scale = Math.abs(end[state]) + Math.abs(start[state]);
        for (int column = 0; column < size; column++) {
            double slope = step.upper() * sign * rates.slope(state, sign, column);
            double identity = column == state ? 1 : 0;
            matrix.unsafe_set(row, column, atEnd ? identity - slope : identity);
            matrix.unsafe_set(row, size + column, atEnd ? -(1 + LIFT) * identity : -LIFT * (identity + slope));
            scale += Math.abs(slope * point[column]);
        }
        residuals.data[row] = slack - MARGIN * scale - Double.MIN_NORMAL - (atEnd ? tilt[state] : 0);
        if (atEnd) {
            return;
        }
        level[state] = residuals.data[row] > tilt[state] * (1 + Math.abs(matrix.unsafe_get(row, row)));
        if (level[state]) {
            Arrays.fill(matrix.data, 2 * size * row, 2 * size * (row + 1), 0);
            matrix.unsafe_set(row, row, 1);
            residuals.data[row] = tilt[state];
        }
    }

    private boolean startsAbove(double[] bound) {
        boolean above = true;
        for (int state = 0; state < size; state++) {
            above &= start[state] >= sign * bound[state];
        }
        return above;
    }
}
