package org.costate.ode.internal.scheme;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.algebra.ShiftedSolver;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Fault;
import org.costate.ode.internal.dynamics.Formula;

/**
 * Finds the algebraic states that satisfy their equations while all other states stay as they are, for one thread.
 *
 * <p>It takes Newton's steps from the values that they have, damped until the next correction is shorter than the last.
 * That test (Deuflhard, Newton Methods for Nonlinear Problems, section 3.3) does not depend on the equations' units. If
 * it leads nowhere, or an equation is undefined there, it tries other guesses, ever further away.
 */
public final class AlgebraicSolver {
    /** An exponential that starts far too high falls by only a factor e in each iteration. Other guesses do the rest. */
    private static final int MOST_ITERATIONS = 100;

    /** Down to a share of 1e-12, for one that starts far too low. */
    private static final int MOST_HALVINGS = 40;

    /** A correction this small that damping does not improve is the noise of evaluating the equations. */
    private static final double NOISE = 1e-9;

    /** The search ends after about 0.1 s: so many evaluations, or in a large model so many operations. */
    private static final int MOST_EVALUATIONS = 20_000;

    private static final int MOST_OPERATIONS = 20_000_000;

    /** Other guesses lie between 1e-9 and 1e9 times the size of the number that they are drawn around. */
    private static final double MOST_DECADES = 9;

    private final Context context;
    private final Formula rates;
    private final int[] algebraic;
    private final ShiftedSolver matrix;
    private final ResidualRounding rounding;
    private final int budget;
    private final double[] residual;
    private final double[] correction;
    private final double[] trial;
    private Consumer<double[]> watcher = state -> {};
    private int evaluations;
    private boolean metRegularMatrix;

    private enum Ending {
        SOLVED,
        UNDEFINED,
        /** The equations hold, but do not determine the states. */
        SINGULAR,
        STUCK
    }

    public AlgebraicSolver(Dynamics dynamics, Context context, Formula rates) {
        this.context = context;
        this.rates = rates;
        algebraic = dynamics.mass().algebraic();
        matrix = new ShiftedSolver(dynamics.elimination());
        rounding = new ResidualRounding(dynamics, context);
        budget = Math.min(
                MOST_EVALUATIONS, MOST_OPERATIONS / dynamics.rates().tape().size());
        residual = new double[dynamics.states()];
        correction = new double[residual.length];
        trial = new double[residual.length];
    }

    /**
     * Solves in place. Values that satisfy the equations to rounding stay exactly as they are.
     *
     * @param newWatcher is shown each state before the equations are evaluated at it, last of all the solution. It moves
     *     the context to the instant, and may throw switches
     * @throws ModelFailureException if no regular solution is found
     */
    public void solve(double[] state, Consumer<double[]> newWatcher) {
        watcher = newWatcher;
        evaluations = 0;
        metRegularMatrix = false;
        double[] guess = state.clone();
        Ending ending = iterate(state);
        if (ending == Ending.SOLVED) {
            return;
        }
        int blamed = blame(ending, state);
        Fault undefined = rates.fault(state, blamed);
        // The seed is fixed, so that a run depends on its parameters alone.
        Random random = new Random(0);
        for (int attempt = 0; ending != Ending.SINGULAR && evaluations < budget; attempt++) {
            draw(guess, attempt, random, state);
            if (iterate(state) == Ending.SOLVED) {
                return;
            }
        }
        boolean singular = ending == Ending.SINGULAR || !metRegularMatrix;
        Fault fault =
                ending == Ending.UNDEFINED ? undefined : Fault.ofAlgebraicEquation(blamed, singular, context, guess);
        throw fault.failure(context.model().stateTable().lines().get(blamed));
    }

    private Ending iterate(double[] state) {
        if (!evaluate(state)) {
            return Ending.UNDEFINED;
        }
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            boolean holds = holds();
            if (!matrix.factorize(rates.linearize(state), 0)) {
                return holds ? Ending.SINGULAR : Ending.STUCK;
            }
            metRegularMatrix = true;
            if (holds) {
                if (iteration > 0) {
                    roundToZero(state);
                }
                return Ending.SOLVED;
            }
            System.arraycopy(residual, 0, correction, 0, residual.length);
            matrix.solve(correction, 1);
            if (!takeDampedStep(state)) {
                evaluate(state);
                return Arrays.stream(algebraic).allMatch(i -> Math.abs(correction[i]) <= NOISE * Math.abs(state[i]))
                        ? Ending.SOLVED
                        : Ending.STUCK;
            }
        }
        return Ending.STUCK;
    }

    /** What iterating leaves of a zero would pass for a true size, to which error control would scale its tolerances. */
    private void roundToZero(double[] state) {
        double[] noise = rounding.inStates(matrix);
        System.arraycopy(state, 0, trial, 0, state.length);
        for (int i : algebraic) {
            trial[i] = Math.abs(state[i]) <= 2 * Math.abs(noise[i]) ? 0 : state[i];
        }
        if (Arrays.equals(trial, state)) {
            return;
        }
        if (evaluate(trial) && holds()) {
            System.arraycopy(trial, 0, state, 0, state.length);
        }
        watcher.accept(state);
    }

    private boolean holds() {
        return Arrays.stream(residual).allMatch(value -> value == 0);
    }

    /** Sets the residual to those of the algebraic equations and zeros, and tells whether it is finite. */
    private boolean evaluate(double[] state) {
        evaluations++;
        watcher.accept(state);
        double[] all = new double[state.length];
        rates.evaluate(state, all);
        rounding.evaluate(state);
        rounding.discard(all);
        for (int i : algebraic) {
            residual[i] = all[i];
        }
        return Blocks.isFinite(residual);
    }

    private boolean takeDampedStep(double[] state) {
        double length = length(correction, state);
        System.arraycopy(state, 0, trial, 0, state.length);
        for (int halvings = 0; halvings <= MOST_HALVINGS && Double.isFinite(length); halvings++) {
            double share = Math.scalb(1.0, -halvings);
            for (int i : algebraic) {
                trial[i] = state[i] + share * correction[i];
            }
            if (Arrays.equals(trial, state)) {
                return false;
            }
            if (evaluate(trial) && length(nextCorrection(), state) <= (1 - share / 4) * length) {
                System.arraycopy(trial, 0, state, 0, state.length);
                return true;
            }
        }
        return false;
    }

    private double[] nextCorrection() {
        double[] next = residual.clone();
        matrix.solve(next, 1);
        return next;
    }

    /** Each state is measured against its own size, before or after the correction. One that stays at zero has none. */
    private double length(double[] change, double[] state) {
        double sum = 0;
        for (int i : algebraic) {
            double size = Math.max(Math.abs(state[i]), Math.abs(state[i] + correction[i]));
            sum += size == 0 ? 0 : Math.pow(change[i] / size, 2);
        }
        return Math.sqrt(sum);
    }

    /**
     * Draws other guesses. The range where an equation is defined often ends at another state's value, as with a
     * logarithmic mean of temperatures, so they lie around the first guess, around zero, or around some state. Every
     * other time all states take the same draw, which suits an array of like equations.
     */
    private void draw(double[] guess, int attempt, Random random, double[] state) {
        double decades = Math.min(MOST_DECADES, Math.log1p(attempt));
        long shared = random.nextLong();
        for (int i : algebraic) {
            SplittableRandom own = new SplittableRandom(attempt % 2 == 0 ? shared : random.nextLong());
            double[] centres = {guess[i], 0, guess[own.nextInt(guess.length)]};
            double centre = centres[attempt % centres.length];
            double size = centre != 0 ? Math.abs(centre) : Math.max(1, Math.abs(guess[i]));
            double distance = size * Math.pow(10, decades * own.nextDouble(-1, 1));
            state[i] = attempt == 0 || own.nextBoolean() ? centre + distance : centre - distance;
        }
    }

    /** Returns the algebraic state whose equation is the likeliest cause of a failure. */
    private int blame(Ending ending, double[] state) {
        if (ending == Ending.UNDEFINED) {
            return Blocks.firstNotFinite(residual, 0, residual.length);
        }
        return Newton.leastSettled(algebraic, matrix, correction, state);
    }
}
