package org.costate.ode.internal.scheme;

import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Formula;

/**
 * Solves an implicit stage, k = f(z + c k), for its slope k. Solving for the slope rather than the state keeps a stiff
 * model from magnifying what is left of the error, and works for a step of no length.
 */
public final class Newton {
    /** The part of the integrator's tolerance that a stage's error may take. */
    private static final double SHARE = 0.02;

    private static final double FIRST_CONTRACTION = 0.5;

    /** The matrix suits a later stage less than the one on which it was tried. */
    private static final double AGEING = 10;

    private static final int MOST_QUICK_ITERATIONS = 7;
    private static final int MOST_FULL_ITERATIONS = 60;
    private static final int MOST_HALVINGS = 30;
    private static final double ROUNDING = 1e-15;
    /** A correction this small that no longer shrinks is the noise of evaluating the rates. */
    private static final double NOISE = 1e-9;

    private final Formula rates;
    private final ShiftedSolver solver;
    private final double[] correction;
    private final double[] residual;

    /** By how much an iteration with the present matrix is expected to shrink the error. */
    private double contraction;

    Newton(Formula rates, ShiftedSolver solver) {
        this.rates = rates;
        this.solver = solver;
        correction = new double[rates.size()];
        residual = new double[rates.size()];
    }

    /** Tells whether a stage is solved, given the last two corrections relative to the error that a step may have. */
    public static boolean hasConverged(double previous, double last) {
        return isSmallEnough(last, last / previous);
    }

    private static boolean isSmallEnough(double correction, double contraction) {
        return correction <= SHARE || (contraction < 1 && correction * contraction <= SHARE * (1 - contraction));
    }

    /** Factorizes the matrix that the stages of a step share, and tells whether it is regular. */
    boolean begin(double[] entries, double c) {
        contraction = FIRST_CONTRACTION;
        return solver.factorize(entries, c);
    }

    /** Iterates with that matrix, from the slope given, as far as error control needs. */
    boolean solveQuickly(double[] base, double c, double[] slope, double[] state, ErrorScale scale) {
        double previous = 0;
        place(base, c, slope, state);
        for (int iteration = 0; iteration < MOST_QUICK_ITERATIONS; iteration++) {
            rates.evaluate(state, correction);
            Blocks.addMultiple(correction, -1, slope, slope.length);
            solver.solve(correction, 1);
            Blocks.addMultiple(slope, 1, correction, slope.length);
            place(base, c, slope, state);
            double size = c * scale.norm(correction, state, state);
            double shrinking = iteration == 0 ? contraction : size / previous;
            if (isSmallEnough(size, shrinking)) {
                contraction = iteration == 0 ? contraction : Math.min(FIRST_CONTRACTION, AGEING * shrinking);
                return true;
            }
            if (!(shrinking < 1)) {
                return false;
            }
            previous = size;
        }
        return false;
    }

    /** Iterates with a fresh matrix each time, from the state given, down to rounding: a fixed step has no way back. */
    boolean solveFully(double[] base, double c, double[] slope, double[] state) {
        rates.evaluate(state, residual);
        for (int i = 0; i < slope.length; i++) {
            slope[i] = c == 0 ? residual[i] : (state[i] - base[i]) / c;
        }
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_FULL_ITERATIONS; iteration++) {
            if (!Blocks.isFinite(residual) || !solver.factorize(rates.linearize(state), c)) {
                return false;
            }
            for (int i = 0; i < slope.length; i++) {
                correction[i] = residual[i] - slope[i];
            }
            solver.solve(correction, 1);
            double size = relativeSize(base, c, state);
            advance(base, c, slope, state);
            if (size <= ROUNDING || (size <= NOISE && size >= previous / 2)) {
                return true;
            }
            previous = size;
        }
        return false;
    }

    /** Applies the correction, or as much of it as leaves the rates defined. */
    private void advance(double[] base, double c, double[] slope, double[] state) {
        double part = 1;
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            Blocks.addMultiple(slope, halving == 0 ? part : -part, correction, slope.length);
            place(base, c, slope, state);
            rates.evaluate(state, residual);
            if (Blocks.isFinite(residual)) {
                return;
            }
            part /= 2;
        }
    }

    private double relativeSize(double[] base, double c, double[] state) {
        double largest = Double.MIN_NORMAL;
        for (double value : state) {
            largest = Math.max(largest, Math.abs(value));
        }
        double size = 0;
        for (int i = 0; i < state.length; i++) {
            size = Math.max(
                    size, Math.abs(c * correction[i]) / (Math.abs(state[i]) + Math.abs(base[i]) + 1e-6 * largest));
        }
        return size;
    }

    private static void place(double[] base, double c, double[] slope, double[] state) {
        for (int i = 0; i < state.length; i++) {
            state[i] = base[i] + c * slope[i];
        }
    }
}
