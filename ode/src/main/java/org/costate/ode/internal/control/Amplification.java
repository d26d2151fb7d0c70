package org.costate.ode.internal.control;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;

/**
 * Finds where the errors made below a floor are magnified. That is so if a state grows from far below it by its own
 * means, as bacteria do after a dose or from a tiny seed, or if its logarithm is observed there. A state that others feed
 * forgets its past. One that feeds itself has a rate in proportion to it, so it can be resolved without chasing rounding.
 *
 * <p>AbsoluteToleranceTest holds the constants.
 */
final class Amplification {
    /** A state is far below its floor at this fraction of it, and has grown back at this multiple of its trough. */
    private static final double DEEP = 1e-2;

    private static final double REGROWTH = 100;
    /** Below this fraction of the floor, what looks like growth may be the noise that error control allows. */
    private static final double SIGNIFICANT = 1e-3;
    /** States up to this multiple of their floor may feed each other, and grow together. */
    private static final double COMPANY = 10;
    /** Small states are scaled by this to see what is left of their rates. Zero would often give 0/0. */
    private static final double SHRINKING = 1e-6;

    /** Growth out of a trough takes many explicit steps, so a large model is looked at only after every few. */
    private static final int LARGE = 32;

    private static final int STEPS_PER_LOOK = 4;

    private final Context context;
    private final Formula rates;
    private final AbsoluteTolerance tolerance;
    private final boolean[] logarithms;
    /** The least size, other than zero, since the state was last found to be fed. */
    private final double[] troughs;

    private final boolean[] suspects;
    private final boolean[] group;
    private final double[] shrunk;
    private final double[] slopes;
    private final double[] shrunkSlopes;
    private final int pause;
    private int stepsUnseen;

    /**
     * Creates a watch.
     *
     * @param logarithms for each state, whether its logarithm is observed
     */
    Amplification(Context context, Formula rates, AbsoluteTolerance tolerance, boolean[] logarithms) {
        this.context = context;
        this.rates = rates;
        this.tolerance = tolerance;
        this.logarithms = logarithms;
        troughs = new double[rates.size()];
        suspects = new boolean[troughs.length];
        group = new boolean[troughs.length];
        shrunk = new double[troughs.length];
        slopes = new double[troughs.length];
        shrunkSlopes = new double[troughs.length];
        pause = troughs.length > LARGE && IntStream.range(0, logarithms.length).noneMatch(i -> logarithms[i])
                ? STEPS_PER_LOOK
                : 1;
    }

    void start(double[] state) {
        stepsUnseen = 0;
        for (int i = 0; i < troughs.length; i++) {
            troughs[i] = state[i] == 0 ? Double.POSITIVE_INFINITY : Math.abs(state[i]);
        }
    }

    /** A state that a dose lifts above its floor has not grown by its own means. */
    void jumped(double[] state) {
        for (int i = 0; i < troughs.length; i++) {
            troughs[i] = Math.abs(state[i]) > tolerance.floor(i) ? Math.abs(state[i]) : troughs[i];
        }
    }

    /**
     * Sees the state after a step, and tells whether it took floors away, so that the run must be repeated.
     *
     * @param damped the length of the step if it was a stiff one, which damps growth that it does not resolve; else 0
     */
    boolean rejectsStep(double time, double[] state, double damped) {
        if (damped == 0 && ++stepsUnseen < pause) {
            return false;
        }
        stepsUnseen = 0;
        boolean anyDeep = false;
        for (int i = 0; i < troughs.length; i++) {
            double size = Math.abs(state[i]);
            troughs[i] = size < troughs[i] && size > 0 ? size : troughs[i];
            anyDeep |= troughs[i] < DEEP * tolerance.floor(i);
        }
        return anyDeep && (hasGrown(time, state) || (damped > 0 && shouldHaveGrown(time, state, damped)));
    }

    private boolean hasGrown(double time, double[] state) {
        boolean any = false;
        for (int i = 0; i < troughs.length; i++) {
            double size = Math.abs(state[i]);
            double floor = tolerance.floor(i);
            boolean grew = size > REGROWTH * troughs[i] && size > SIGNIFICANT * floor;
            suspects[i] = troughs[i] < DEEP * floor && (grew || (logarithms[i] && size == troughs[i]));
            group[i] = suspects[i] || size <= COMPANY * floor;
            any |= suspects[i];
        }
        if (any) {
            context.moveTo(time);
            rates.evaluate(state, slopes);
        }
        return any && inquire(state);
    }

    private boolean shouldHaveGrown(double time, double[] state, double length) {
        context.moveTo(time);
        rates.evaluate(state, slopes);
        boolean any = false;
        for (int i = 0; i < troughs.length; i++) {
            double size = Math.abs(state[i]);
            double growth = size == 0 ? 0 : length * slopes[i] / state[i];
            suspects[i] = size < DEEP * tolerance.floor(i) && growth > 1;
            group[i] = size <= COMPANY * tolerance.floor(i) && growth > 0;
            any |= suspects[i];
        }
        return any && inquire(state);
    }

    private boolean inquire(double[] state) {
        admitAlgebraic(state);
        boolean feedsItself = narrowGroup(state);
        if (feedsItself && !growsWithoutDonors(state)) {
            return false;
        }
        for (int i = 0; i < troughs.length; i++) {
            if (feedsItself && group[i] && state[i] != 0) {
                tolerance.dropFloor(i, troughs[i]);
            }
            troughs[i] = suspects[i] ? Math.abs(state[i]) : troughs[i];
        }
        return feedsItself;
    }

    /**
     * A small pool that empties into another looks like growth, but magnifies nothing. The members of an oscillation fall too,
     * but are all negative at times, so the question is left open until the next look.
     */
    private boolean growsWithoutDonors(double[] state) {
        for (int i = 0; i < group.length; i++) {
            if (group[i] && suspects[i] && logarithms[i]) {
                return true;
            }
        }
        for (int i = 0; i < group.length; i++) {
            group[i] &= !(state[i] > 0 && slopes[i] < 0)
                    || context.model().stateTable().algebraic().contains(i);
        }
        return narrowGroup(state);
    }

    /** The rate of an algebraic state is a residual of zero. What shrinking that state alone makes of it is its size. */
    private void admitAlgebraic(double[] state) {
        List<Integer> algebraic = context.model().stateTable().algebraic();
        System.arraycopy(state, 0, shrunk, 0, shrunk.length);
        for (int i : algebraic) {
            group[i] = Math.abs(state[i]) <= COMPANY * tolerance.floor(i) || suspects[i];
            if (group[i]) {
                shrunk[i] *= SHRINKING;
                rates.evaluate(shrunk, shrunkSlopes);
                slopes[i] = shrunkSlopes[i];
                shrunk[i] = state[i];
            }
        }
    }

    /** Keeps in the group the states whose rates shrink with it, and tells whether a suspect is among them. */
    private boolean narrowGroup(double[] state) {
        boolean holdsSuspect = true;
        for (boolean struck = true; struck && holdsSuspect; ) {
            for (int i = 0; i < group.length; i++) {
                shrunk[i] = group[i] ? SHRINKING * state[i] : state[i];
            }
            rates.evaluate(shrunk, shrunkSlopes);
            struck = false;
            holdsSuspect = false;
            for (int i = 0; i < group.length; i++) {
                boolean fed = group[i] && !(Math.abs(shrunkSlopes[i]) <= Math.abs(slopes[i]) / 2);
                group[i] &= !fed;
                struck |= fed;
                holdsSuspect |= group[i] && suspects[i];
            }
        }
        return holdsSuspect;
    }
}
