package org.costate.ode.internal.scheme;

import java.util.Arrays;
import java.util.Comparator;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;
import org.jspecify.annotations.Nullable;

/**
 * Solves an implicit stage, k = f(z + c k), for its slope k, given the known part z of its state. Solving for the slope
 * rather than the state keeps a stiff model from magnifying what is left of the error, and works for a step of no
 * length. An algebraic state has the slope 0, and its element of z is the unknown instead.
 */
public final class Newton {
    /**
     * The part of the integrator's tolerance that a stage's error may take. Hairer and Wanner (Solving Ordinary
     * Differential Equations II, section IV.8) find 0.01 to 0.1 best; the test of convergence and the limit on quick
     * iterations are theirs too.
     */
    private static final double SHARE = 0.02;

    private static final int MOST_QUICK_ITERATIONS = 7;

    /** What is assumed of a matrix that has not been tried: that the error left is as large as the last correction. */
    private static final double FIRST_CONTRACTION = 0.5;

    /** The matrix suits a later stage less than the one on which it was tried. StiffNetworkTest holds the accuracy. */
    private static final double AGEING = 10;

    /** Near a double root each iteration gains only one of the 53 bits. */
    private static final int MOST_FULL_ITERATIONS = 60;

    /** A correction that must shrink to a billionth to keep the rates defined points nowhere. */
    private static final int MOST_HALVINGS = 30;

    private static final double ROUNDING = 1e-15;

    /** A correction this small that no longer shrinks is the noise of evaluating the rates. */
    private static final double NOISE = 1e-9;

    /** A state below this fraction of the largest is measured against that, since it may be only their rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    private final Formula rates;
    private final Context context;
    private final ShiftedSolver solver;
    private final int[] algebraic;
    private final ResidualRounding rounding;
    private final double[] correction;

    /** By how much the last correction moves the state. */
    private final double[] change;

    private final double[] residual;

    /** By how much an iteration with the present matrix is expected to shrink the error. */
    private double contraction;

    Newton(Stages stages) {
        rates = stages.rates;
        context = stages.context;
        solver = stages.matrix.solver();
        algebraic = stages.mass.algebraic();
        rounding = stages.rounding.get();
        correction = new double[stages.size];
        change = new double[stages.size];
        residual = new double[stages.size];
    }

    /** Tells whether a stage is solved, given the last two corrections relative to the error that a step may have. */
    public static boolean hasConverged(double previous, double last) {
        return isSmallEnough(last, last / previous);
    }

    private static boolean isSmallEnough(double correction, double contraction) {
        return correction <= SHARE || (contraction < 1 && correction * contraction <= SHARE * (1 - contraction));
    }

    /** Factorizes the matrix for {@link #solveQuickly} from the Jacobian at a state, and tells whether it is regular. */
    boolean begin(double[] state, double c) {
        contraction = FIRST_CONTRACTION;
        return factorize(state, c);
    }

    private boolean factorize(double[] state, double c) {
        context.work().countMatrices(1);
        return solver.factorize(rates.linearize(state), c);
    }

    /** Iterates with that matrix, from the slope given, as far as error control needs. */
    boolean solveQuickly(double[] known, double c, double[] slope, double[] state, ErrorScale scale) {
        double previous = 0;
        place(known, c, slope, state);
        for (int iteration = 0; iteration < MOST_QUICK_ITERATIONS; iteration++) {
            rates.evaluate(state, residual);
            correct(c, slope, state);
            move(1, known, c, slope, state);
            double size = scale.norm(change, state, state);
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

    /**
     * Goes on from a solution of {@link #solveQuickly} until the algebraic equations hold to rounding. If they held only
     * to the tolerance at a step's end, solving them again could take a state back over a threshold that it has crossed.
     */
    boolean polish(double[] known, double c, double[] slope, double[] state, ErrorScale scale) {
        if (!begin(state, c)) {
            return false;
        }
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_QUICK_ITERATIONS; iteration++) {
            rates.evaluate(state, residual);
            correct(c, slope, state);
            double size = scale.norm(change, state, state);
            if (Arrays.stream(algebraic).allMatch(i -> residual[i] == 0) || !(size < previous)) {
                return size <= 1;
            }
            move(1, known, c, slope, state);
            previous = size;
        }
        return previous <= SHARE;
    }

    /** Iterates with a fresh matrix each time, from the state given, down to rounding: a fixed step has no way back. */
    boolean solveFully(double[] known, double c, double[] slope, double[] state) {
        rates.evaluate(state, residual);
        for (int i = 0; i < slope.length; i++) {
            slope[i] = c == 0 ? 0 : (state[i] - known[i]) / c;
        }
        double previous = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_FULL_ITERATIONS; iteration++) {
            if (!Blocks.isFinite(residual) || !factorize(state, c)) {
                return false;
            }
            correct(c, slope, state);
            double size = relativeChange(known, state);
            moveWhereDefined(known, c, slope, state);
            if (size <= ROUNDING || (size <= NOISE && size >= previous / 2)) {
                return true;
            }
            // The matrix at hand is good enough to show that only rounding is left, which saves the last factorization.
            correct(c, slope, state);
            if (relativeChange(known, state) <= ROUNDING) {
                move(1, known, c, slope, state);
                return true;
            }
            previous = size;
        }
        return false;
    }

    /** Finds the correction, given the rates at the state in the residual. */
    private void correct(double c, double[] slope, double[] state) {
        rounding.evaluate(state);
        rounding.discard(residual);
        for (int i = 0; i < slope.length; i++) {
            correction[i] = residual[i] - slope[i];
        }
        solver.solve(correction, 1);
        for (int i = 0; i < slope.length; i++) {
            change[i] = c * correction[i];
        }
        for (int i : algebraic) {
            change[i] = correction[i];
            correction[i] = 0;
        }
    }

    /** Applies the correction, or as much of it as leaves the rates defined. */
    private void moveWhereDefined(double[] known, double c, double[] slope, double[] state) {
        double part = 1;
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            move(halving == 0 ? part : -part, known, c, slope, state);
            rates.evaluate(state, residual);
            if (Blocks.isFinite(residual)) {
                return;
            }
            part /= 2;
        }
    }

    private void move(double part, double[] known, double c, double[] slope, double[] state) {
        Blocks.addMultiple(slope, part, correction, slope.length);
        for (int i : algebraic) {
            known[i] += part * change[i];
        }
        place(known, c, slope, state);
    }

    private double relativeChange(double[] known, double[] state) {
        double largest = Double.MIN_NORMAL;
        for (double value : state) {
            largest = Math.abs(value) > largest ? Math.abs(value) : largest;
        }
        double size = 0;
        for (int i = 0; i < state.length; i++) {
            double own = Math.abs(change[i]) / (Math.abs(state[i]) + Math.abs(known[i]) + NEGLIGIBLE * largest);
            size = own > size || Double.isNaN(own) ? own : size;
        }
        return size;
    }

    /** Returns why the last stage was not solved, if the model has algebraic equations to blame. */
    @Nullable
    Fault fault(double[] start) {
        return algebraic.length == 0
                ? null
                : Fault.ofAlgebraicEquation(
                        leastSettled(algebraic, solver, change, start), !solver.isRegular(), context, start);
    }

    /** Returns the algebraic state at which a matrix is singular, or else the one that a change moves the most. */
    static int leastSettled(int[] algebraic, ShiftedSolver matrix, double[] change, double[] state) {
        if (!matrix.isRegular() && Arrays.binarySearch(algebraic, matrix.firstSmallPivot()) >= 0) {
            return matrix.firstSmallPivot();
        }
        return Arrays.stream(algebraic)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(change[i]) / (Math.abs(state[i]) + Double.MIN_NORMAL)))
                .orElseThrow();
    }

    private static void place(double[] known, double c, double[] slope, double[] state) {
        for (int i = 0; i < state.length; i++) {
            state[i] = known[i] + c * slope[i];
        }
    }
}
