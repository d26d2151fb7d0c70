package org.costate.ode.internal.integration;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.ode.internal.dynamics.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** The positions of a model's switches, which it keeps in step with their functions; see {@link FrozenRates}. */
final class Switchboard {
    private final Context context;
    private final Formula functions;
    private final Tape tape;
    private final double[] values;
    private final double[] earlier;
    /** Replaced, never changed, so that recorded steps can share it. */
    private double[] positions;

    Switchboard(Dynamics dynamics, Context context) {
        this.context = context;
        functions = new Formula(dynamics.switches(), context);
        tape = dynamics.switches().tape();
        values = new double[tape.resultCount()];
        earlier = new double[values.length];
        positions = new double[values.length];
    }

    int count() {
        return values.length;
    }

    double[] positions() {
        return positions;
    }

    void restore(double[] saved) {
        positions = saved;
        context.setPositions(saved);
    }

    boolean dependsOnState(int index) {
        return tape.dependsOn(tape.result(index), Port.STATE);
    }

    /** Returns the value of each switch's function. The array is reused. */
    double[] evaluate(double time, double[] state) {
        context.moveTo(time);
        functions.evaluate(state, values);
        return values;
    }

    /** Tells whether a value contradicts a switch's position. Touching zero from one side does not. */
    boolean contradicts(int index, double value) {
        double position = positions[index];
        if (Double.isNaN(position) || Double.isNaN(value)) {
            return Double.isNaN(position) != Double.isNaN(value);
        }
        return position == 0 ? value != 0 : position * value < 0;
    }

    /** Returns the first switch that these values contradict, or -1. */
    int firstContradicted(double[] someValues) {
        for (int index = 0; index < someValues.length; index++) {
            if (contradicts(index, someValues[index])) {
                return index;
            }
        }
        return -1;
    }

    void start(double time, double[] state) {
        restore(new double[count()]);
        Arrays.fill(earlier, 0);
        follow(time, state);
        double[] drift = new double[count()];
        for (int index = 0; index < count(); index++) {
            if (values[index] == 0 && !dependsOnState(index) && tape.dependsOn(tape.result(index), Port.PARAMETER)) {
                // A switch at the very start is taken to be just ahead, so that a fit which starts there can move it.
                functions.drift(state, drift);
                System.arraycopy(values, 0, earlier, 0, values.length);
                set(index, drift[index] > 0 ? -1 : drift[index] < 0 ? 1 : 0);
                follow(time, state);
            }
        }
    }

    /** Enters the next interval, where a held input may jump, and another may have come to rest on a threshold. */
    void enter(int interval, double[] state) {
        Grid grid = context.grid();
        System.arraycopy(evaluate(grid.stop(interval), state), 0, earlier, 0, values.length);
        context.enter(interval);
        follow(grid.stop(interval), state);
        for (int index = 0; index < count(); index++) {
            if (values[index] == 0 && positions[index] != 0 && !dependsOnState(index) && staysAtZero(index, state)) {
                System.arraycopy(values, 0, earlier, 0, values.length);
                set(index, 0);
                follow(grid.stop(interval), state);
            }
        }
    }

    private boolean staysAtZero(int index, double[] state) {
        double from = context.grid().stop(context.interval());
        double to = context.grid().stop(context.interval() + 1);
        boolean stays = evaluate(to, state)[index] == 0 && evaluate(from + 0.3819 * (to - from), state)[index] == 0;
        evaluate(from, state);
        return stays;
    }

    /**
     * Throws a switch at the end of the step just taken, with those that depend on it.
     *
     * @return what that does to derivatives, or null if nothing can move the instant
     */
    @Nullable
    Crossing toggle(int index, Stepper stepper, double time, double[] state) {
        Crossing crossing = crossing(index, stepper, time, state);
        System.arraycopy(evaluate(time, state), 0, earlier, 0, values.length);
        set(index, Math.signum(values[index]));
        follow(time, state);
        return crossing;
    }

    /** Moves each switch whose function has jumped since the earlier values, until none does. */
    private void follow(double time, double[] state) {
        for (boolean moved = true; moved; ) {
            moved = false;
            evaluate(time, state);
            for (int index = 0; index < count(); index++) {
                double sign = Math.signum(values[index]);
                // Reaching zero by no more than rounding is no jump: the switch is thrown once it is passed.
                boolean jumped = Double.compare(values[index], earlier[index]) != 0
                        && (contradicts(index, values[index])
                                || (sign == 0 && positions[index] != 0 && isLevel(index, state)));
                if (jumped) {
                    set(index, sign);
                    moved = true;
                }
            }
            System.arraycopy(values, 0, earlier, 0, values.length);
        }
    }

    /** Tells whether a function no longer changes with time or the state, as max(0, 5 - t) after 5. */
    private boolean isLevel(int index, double[] state) {
        double[] drift = new double[count()];
        functions.drift(state, drift);
        return drift[index] == 0
                && Arrays.stream(slopes(index, state, new double[context.coordinateCount()]))
                        .allMatch(slope -> slope == 0);
    }

    private void set(int index, double position) {
        double[] changed = positions.clone();
        changed[index] = position;
        restore(changed);
    }

    private double[] slopes(int index, double[] state, double[] byCoordinate) {
        double[] seed = new double[count()];
        seed[index] = 1;
        double[] byState = new double[state.length];
        functions.adjoint(state, seed, byState, byCoordinate);
        return byState;
    }

    /** From g(τ, y(τ), a) = 0, where y(τ) is the result of the step as its end moves. */
    private @Nullable Crossing crossing(int index, Stepper stepper, double time, double[] state) {
        context.moveTo(time);
        double[] gradient = new double[context.coordinateCount()];
        double[] byState = slopes(index, state, gradient);
        int[] coordinates = IntStream.range(0, gradient.length)
                .filter(i -> gradient[i] != 0)
                .toArray();
        if (coordinates.length == 0 && Arrays.stream(byState).allMatch(slope -> slope == 0)) {
            return null;
        }
        double[] drift = new double[count()];
        functions.drift(state, drift);
        double[] before = new double[state.length];
        stepper.shift(0, 1, before);
        double speed = drift[index] + Blocks.dot(byState, before, state.length);
        // A function that only grazes zero, or that starts there, gives the instant no derivative.
        if (speed == 0
                || !Double.isFinite(speed)
                || positions[index] == 0
                || Double.isNaN(positions[index] * values[index])) {
            return null;
        }
        Arrays.setAll(byState, i -> -byState[i] / speed);
        double[] byCoordinate = Arrays.stream(coordinates)
                .mapToDouble(i -> -gradient[i] / speed)
                .toArray();
        return new Crossing(byState, coordinates, byCoordinate, before, before);
    }
}
