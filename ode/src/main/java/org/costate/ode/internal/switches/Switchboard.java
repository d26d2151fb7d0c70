package org.costate.ode.internal.switches;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.DelayedSignals;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Switch;
import org.costate.ode.internal.dynamics.Thresholds;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.scheme.AlgebraicSolver;
import org.costate.ode.internal.transition.Front;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** The positions of a model's switches, which it keeps in step with their functions; see {@link FrozenRates}. */
final class Switchboard {
    /** No simple fraction, so that a periodic function is unlikely to be on its threshold there by chance. */
    private static final double INNER_SHARE = 0.3819;

    private final Context context;
    private final Front front;
    private final @Nullable AlgebraicSolver algebraicSolver;
    private final Formula functions;
    private final Tape tape;
    private final List<Thresholds> thresholds;
    private final boolean[] readsState;
    private final Sliding sliding;
    private final EdgeRest edgeRest;
    private final Foresight foresight;
    private final double[] values;

    /** The values before whatever may have made them jump. */
    private final double[] earlier;

    /** The range of values over which each position holds. */
    private final double[] lowers;

    private final double[] uppers;

    /** Replaced, never changed, so that recorded steps can share it. */
    private double[] positions;

    /** By how much each range is widened: downward if negative, else upward. Replaced, never changed. */
    private double[] slack;

    Switchboard(Dynamics dynamics, Context context, Formula rates, Front front) {
        this.front = front;
        algebraicSolver = dynamics.mass().isSingular() ? new AlgebraicSolver(dynamics, context, rates) : null;
        this.context = context;
        functions = new Formula(dynamics.switches(), context);
        tape = dynamics.switches().tape();
        DelayedSignals delays = context.delays();
        thresholds = dynamics.frozen().switches().stream()
                .map(one -> delays != null && one.kind() == Switch.Kind.DELAY
                        ? delays.breakpoints(one.partner())
                        : one.thresholds())
                .toList();
        readsState = tape.reachedFrom(node -> tape.isLoad(node, Port.STATE)
                || (tape.isLoad(node, Port.SIGNAL) && isDelayedState(context.model(), tape.index(node))));
        values = new double[tape.resultCount()];
        earlier = new double[values.length];
        lowers = new double[values.length];
        uppers = new double[values.length];
        positions = new double[values.length];
        slack = new double[values.length];
        sliding = new Sliding(this, dynamics, context);
        edgeRest = new EdgeRest(dynamics, context, functions);
        foresight = new Foresight(context, functions, tape, dynamics.frozen().switches());
    }

    private static boolean isDelayedState(ModelDefinition model, int signal) {
        return signal >= model.firstDelay()
                && signal < model.signalCount()
                && model.delays().get(signal - model.firstDelay()).port() == Port.STATE;
    }

    int count() {
        return values.length;
    }

    EdgeRest edgeRest() {
        return edgeRest;
    }

    Formula functions() {
        return functions;
    }

    double[] positions() {
        return positions;
    }

    Runnable checkpoint() {
        double[] savedPositions = positions;
        double[] savedSlack = slack;
        return () -> restore(savedPositions, savedSlack);
    }

    /** Looks up the ranges again, after a threshold was added. */
    void refresh() {
        restore(positions, slack);
    }

    private void restore(double[] newPositions, double[] newSlack) {
        positions = newPositions;
        slack = newSlack;
        context.setPositions(positions);
        for (int index = 0; index < positions.length; index++) {
            lowers[index] = thresholds.get(index).lower(positions[index]).value() + Math.min(0, slack[index]);
            uppers[index] = thresholds.get(index).upper(positions[index]).value() + Math.max(0, slack[index]);
        }
    }

    /** Tells whether a switch's function is known only along a step that has been taken. */
    boolean dependsOnState(int index) {
        return readsState[tape.result(index)];
    }

    /** Returns the value of each switch's function. The array is reused. */
    double[] evaluate(double time, double[] state) {
        context.moveTo(time);
        if (values.length > 0) {
            functions.evaluate(state, values);
        }
        return values;
    }

    /** Tells whether a value contradicts a switch's position. */
    boolean contradicts(int index, double value) {
        double position = positions[index];
        if (Double.isNaN(position) || Double.isNaN(value)) {
            return Double.isNaN(position) != Double.isNaN(value);
        }
        return value < lowers[index] || value > uppers[index];
    }

    /** Returns the first switch that the last values contradict, or -1. */
    int firstContradicted() {
        for (int index = 0; index < values.length; index++) {
            if (contradicts(index, values[index])) {
                return index;
            }
        }
        return -1;
    }

    /** Returns the first switch whose last value lies on a threshold that it has not passed, or -1. */
    int firstTouched() {
        for (int index = 0; index < values.length; index++) {
            if (isTouched(index)) {
                return index;
            }
        }
        return -1;
    }

    double typedPosition(int index) {
        return thresholds.get(index).position(values[index]);
    }

    /** Returns the positions, with those of the switches that the last values touch as the formulas would have them. */
    double[] typedPositions(double[] state) {
        return firstTouched() < 0 ? positions : foresight.complete(touchedPositions(), values, state, 0);
    }

    private double[] touchedPositions() {
        return IntStream.range(0, count())
                .mapToDouble(index -> isTouched(index) ? typedPosition(index) : positions[index])
                .toArray();
    }

    /** Returns the end of a switch's range that a value has reached or passed. */
    Tracked threshold(int index, double value) {
        Thresholds own = thresholds.get(index);
        return value <= lowers[index]
                ? new Tracked(lowers[index], own.lower(positions[index]).register())
                : new Tracked(uppers[index], own.upper(positions[index]).register());
    }

    /** Returns the positions at the very moment at which a switch's function is on a threshold. */
    double[] positionsOn(int index, double threshold, double[] state) {
        double[] passing = firstTouched() < 0 ? positions.clone() : touchedPositions();
        passing[index] = thresholds.get(index).position(threshold);
        // A remainder lands as far from zero, in divisors, as its floor's function has run past the whole number.
        double overshoot = Math.abs(values[index] - threshold) + Math.ulp(threshold);
        return foresight.complete(passing, values, state, isFloor(index) ? 4 * overshoot : 0);
    }

    /** Tells whether a switch's position holds at one value only, as that of a sign at zero does. */
    boolean isBalanced(int index) {
        return lowers[index] == uppers[index];
    }

    void start(double time, double[] state) {
        restore(new double[count()], new double[count()]);
        // No function has this value, so each counts as having jumped.
        Arrays.fill(earlier, -Double.MIN_VALUE);
        follow(time, state, true);
        double[] slopes = new double[count()];
        for (int index = 0; index < count(); index++) {
            if (isBalanced(index) && !dependsOnState(index) && tape.dependsOn(tape.result(index), Port.PARAMETER)) {
                // A switch at the very start is taken to be just ahead, so that a fit which starts there can move it.
                functions.timeDerivative(state, slopes);
                set(index, slopes[index] > 0 ? -1 : slopes[index] < 0 ? 1 : 0, time, state);
            }
        }
    }

    /** Notes the functions' values before something that may make them jump. */
    void beforeJump(double time, double[] state) {
        System.arraycopy(evaluate(time, state), 0, earlier, 0, values.length);
    }

    /** Follows the start of an interval, where a held input may jump, and another may have come to rest on a threshold. */
    void entered(double time, double[] state) {
        follow(time, state, false);
        for (int index = 0; index < count(); index++) {
            if (isTouched(index) && !dependsOnState(index) && staysPut(index, state)) {
                set(index, typedPosition(index), time, state);
            }
        }
    }

    private boolean isTouched(int index) {
        return (values[index] == lowers[index] || values[index] == uppers[index])
                && typedPosition(index) != positions[index];
    }

    private boolean staysPut(int index, double[] state) {
        Grid grid = context.grid();
        double from = grid.stop(context.interval());
        double to = grid.stop(Math.min(context.interval() + 1, grid.size() - 1));
        double value = values[index];
        boolean stays = evaluate(to, state)[index] == value
                && evaluate(from + INNER_SHARE * (to - from), state)[index] == value;
        evaluate(from, state);
        return stays;
    }

    /** Throws a switch to the position that its function gives, with those that depend on it. */
    void toggle(int index, double time, double[] state) {
        beforeJump(time, state);
        sliding.cross(index, time, state);
        // A remainder that lands on zero is meant to, and must be seen to leave it.
        follow(time, state, isFloor(index));
    }

    private boolean isFloor(int index) {
        return thresholds.get(index) == Switch.Kind.FLOOR.thresholds();
    }

    private void set(int index, double position, double time, double[] state) {
        System.arraycopy(values, 0, earlier, 0, values.length);
        place(index, position, 0);
        follow(time, state, false);
    }

    /** Puts one switch in a position, with its range widened by some slack. Those that depend on it do not follow. */
    void place(int index, double position, double ownSlack) {
        double[] changed = positions.clone();
        double[] widened = slack[index] == ownSlack ? slack : slack.clone();
        changed[index] = position;
        widened[index] = ownSlack;
        restore(changed, widened);
    }

    /** Returns the position that follows a switch's present one, which its last value contradicts. */
    double nextPosition(int index) {
        return thresholds.get(index).next(positions[index], values[index]);
    }

    /**
     * Moves each switch whose function has jumped since the earlier values, until none does. Algebraic states jump
     * too, to where their equations hold again, and the switches that read them follow each trial on the way.
     *
     * @param exact whether a function that lands on a threshold is meant to, as after an assignment. Otherwise it may
     *     have got there by rounding, and the switch is thrown only once the threshold is passed
     */
    void follow(double time, double[] state, boolean exact) {
        if (algebraicSolver == null) {
            followFunctions(time, state, exact);
        } else {
            algebraicSolver.solve(state, trial -> followFunctions(time, trial, exact));
            front.standStill();
        }
    }

    private void followFunctions(double time, double[] state, boolean exact) {
        for (boolean moved = true; moved; ) {
            moved = false;
            evaluate(time, state);
            for (int index = 0; index < count(); index++) {
                if (Double.compare(values[index], earlier[index]) != 0 && mustFollow(index, state, exact)) {
                    sliding.land(index, values, state);
                    moved = true;
                }
            }
            System.arraycopy(values, 0, earlier, 0, values.length);
        }
    }

    private boolean mustFollow(int index, double[] state, boolean exact) {
        return contradicts(index, values[index])
                || positions[index] == Thresholds.SLIDING
                || (isTouched(index) && (exact || isLevel(index, state)));
    }

    /** Tells whether a function no longer changes with time or the state, as max(0, 5 - t) after 5. */
    private boolean isLevel(int index, double[] state) {
        double[] seed = new double[count()];
        functions.timeDerivative(state, seed);
        if (seed[index] != 0) {
            return false;
        }
        Arrays.fill(seed, 0);
        seed[index] = 1;
        double[] byState = new double[state.length];
        functions.adjoint(state, seed, byState, new double[context.coordinateCount()]);
        return Arrays.stream(byState).allMatch(slope -> slope == 0);
    }
}
