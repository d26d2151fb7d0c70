package org.costate.ode.internal.switches;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.transition.Assignment;
import org.costate.tape.internal.graph.Tape;

/**
 * Puts a state that has come to rest at the edge of a root exactly there. The step that finds the edge ends a little beyond
 * it, where an observed formula with the same root would be undefined.
 */
final class EdgeRest {
    /** A state has run out at this share of its peak. Steps resolve it no further; see SlidingTest's joined tanks. */
    private static final double RUN_OUT = 1e-9;

    private final Context context;
    private final Formula functions;
    private final Tape rates;
    private final double[] peaks;

    EdgeRest(Dynamics dynamics, Context context, Formula functions) {
        this.context = context;
        this.functions = functions;
        rates = dynamics.model().equations().rates();
        peaks = new double[dynamics.slides() ? dynamics.states() : 0];
    }

    /** Returns the largest size that a state has had. */
    double peak(int state) {
        return peaks[state];
    }

    void start() {
        Arrays.fill(peaks, 0);
    }

    void see(double[] state) {
        for (int i = 0; i < peaks.length; i++) {
            peaks[i] = Math.max(peaks[i], Math.abs(state[i]));
        }
    }

    /**
     * Returns what makes an edge's function zero. Tanks that have run out together are all emptied, and are then empty
     * whatever the unknowns are. Otherwise one state is moved, and keeps its derivatives.
     */
    List<Assignment> onto(int index, double[] state) {
        double[] seed = new double[context.positions().length];
        double[] slopes = new double[state.length];
        seed[index] = 1;
        functions.adjoint(state, seed, slopes, new double[context.coordinateCount()]);
        int[] read =
                IntStream.range(0, state.length).filter(i -> slopes[i] != 0).toArray();
        int[] movable = Arrays.stream(read).filter(this::isMovable).toArray();
        if (movable.length == read.length && haveRunOut(read, seed, index, state)) {
            return Arrays.stream(read)
                    .mapToObj(i -> new Assignment(i, Tracked.constant(0), false))
                    .toList();
        }
        double value = value(index, state, seed.length);
        return Arrays.stream(movable)
                .filter(i -> Math.abs(value / slopes[i]) <= RUN_OUT * peaks[i])
                .limit(1)
                .mapToObj(i -> new Assignment(i, Tracked.constant(-value / slopes[i]), true))
                .toList();
    }

    /** Tells whether these states are next to zero, and zero is on the edge for any values of the unknowns. */
    private boolean haveRunOut(int[] read, double[] seed, int index, double[] state) {
        double[] empty = state.clone();
        Arrays.stream(read).forEach(i -> empty[i] = 0);
        double[] byUnknowns = new double[context.coordinateCount()];
        functions.adjoint(empty, seed, new double[state.length], byUnknowns);
        return Arrays.stream(read).allMatch(i -> Math.abs(state[i]) <= RUN_OUT * peaks[i])
                && value(index, empty, seed.length) == 0
                && Arrays.stream(byUnknowns).allMatch(slope -> slope == 0);
    }

    private boolean isMovable(int state) {
        return !rates.isExactly(rates.result(state), 0)
                && !context.model().stateTable().isAlgebraic(state);
    }

    private double value(int index, double[] state, int count) {
        double[] values = new double[count];
        functions.evaluate(state, values);
        return values[index];
    }

    Runnable checkpoint() {
        double[] saved = peaks.clone();
        return () -> System.arraycopy(saved, 0, peaks, 0, saved.length);
    }
}
