package org.costate.ode.internal.rest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Scheme;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.transition.AdjointSweep;
import org.costate.ode.internal.transition.TangentSweep;
import org.costate.ode.internal.transition.Transition;
import org.jspecify.annotations.Nullable;

/**
 * Repeats a dosing interval until the state and its derivatives repeat too. Now and then it tries to get there at once by
 * {@link Shooting}. If that never works, as with a conserved total, its derivatives are those of all the intervals.
 * SteadyDosingTest holds the constants.
 */
public final class PeriodicState implements Transition {
    /** Beyond this, the dense matrices of shooting cost more than the intervals that they save. */
    private static final int MOST_STATES_SHOT = 200;

    /** After so many intervals only slow modes are left. */
    private static final int SETTLED = 32;

    /** From so many intervals on, the change of each must fall by this factor while their number grows by a quarter. */
    private static final int PATIENCE = 1000;

    private static final double DECLINE = 0.9;
    private static final int MOST_INTERVALS = 100_000;
    private static final double ROUNDING = 1e-11;

    private final StateMap period;
    private final int[] unknowns;
    private final @Nullable Shooting shooting;
    private final double threshold;
    private final int size;

    /** The state at the start of each interval; none if shooting has worked. */
    private final List<double[]> starts = new ArrayList<>();

    /**
     * Creates the transition.
     *
     * @param method how the interval is stepped
     * @param unknowns the coordinates whose derivatives will be asked for
     */
    public PeriodicState(StateMap period, Method method, int[] unknowns) {
        this.period = period;
        this.unknowns = unknowns;
        Dynamics dynamics = method.dynamics();
        size = dynamics.states();
        threshold = Math.max(ROUNDING, 10 * method.accuracy());
        boolean isAffine = method.scheme() == Scheme.EXACT && !dynamics.frozen().watchesState();
        // An event may remember something of the way, which a leap would skip.
        shooting = size <= MOST_STATES_SHOT && dynamics.model().events().isEmpty()
                ? new Shooting(
                        period,
                        HeldModel.heldValues(dynamics.model()),
                        isAffine,
                        method.stepping().tolerance())
                : null;
    }

    @Override
    public void apply(double[] state) {
        starts.clear();
        // These hold the states, and then one tangent that stands for all derivatives.
        double[] now = Arrays.copyOf(state, 2 * size);
        double[] compared = now;
        double[] scales = new double[2 * size];
        double[] earlierChange = new double[2 * size];
        for (int count = 1, comparison = 1; ; count++) {
            if (shooting != null && Integer.bitCount(count) == 1 && shooting.solve(state, count >= SETTLED)) {
                starts.clear();
                return;
            }
            double[] before = now;
            now = advance(state, before, scales);
            if (count == comparison) {
                // A slow mode shows over many intervals, and a cycle of several intervals over one.
                double[] change = distances(now, before);
                if (worst(distances(now, compared), scales) < 0 && worst(change, scales) < 0) {
                    return;
                }
                requireProgress(count, change, earlierChange, worst(change, scales));
                earlierChange = change;
                compared = now;
                comparison += Math.max(1, count / 4);
            }
        }
    }

    private double[] advance(double[] state, double[] before, double[] scales) {
        starts.add(state.clone());
        System.arraycopy(period.run(state), 0, state, 0, size);
        double[] tangent = Arrays.copyOfRange(before, size, 2 * size);
        if (unknowns.length > 0) {
            period.tangent(RestProbe.mixture(period.context(), unknowns), tangent);
        }
        double[] after = Arrays.copyOf(state, 2 * size);
        System.arraycopy(tangent, 0, after, size, size);
        for (int i = 0; i < size; i++) {
            scales[i] = Math.max(scales[i], period.peaks()[i]);
            // Steps are chosen for the states, so a tangent is less accurate than they are.
            scales[size + i] = Math.max(scales[size + i], 10 * (scales[i] + Math.abs(tangent[i])));
        }
        return after;
    }

    private static double[] distances(double[] first, double[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(i -> Math.abs(first[i] - second[i]))
                .toArray();
    }

    /** Returns the element that is furthest above the threshold, or -1. */
    private int worst(double[] distances, double[] scales) {
        int worst = -1;
        double most = threshold;
        for (int i = 0; i < distances.length; i++) {
            if (distances[i] > most * scales[i]) {
                most = distances[i] / scales[i];
                worst = i;
            }
        }
        return worst;
    }

    private void requireProgress(int count, double[] change, double[] earlier, int worst) {
        if (count > MOST_INTERVALS || (count >= PATIENCE && worst >= 0 && change[worst] > DECLINE * earlier[worst])) {
            throw RestFailures.of(
                    period.context().model(),
                    Math.max(0, worst) % size,
                    "after " + count + " doses " + (worst < size ? "it" : "its derivative")
                            + " still changes from one to the next, as a total that only adds up would");
        }
    }

    @Override
    public void tangent(TangentSweep sweep) {
        if (shooting != null && starts.isEmpty()) {
            shooting.tangent(sweep.directions(), sweep.block());
        }
        for (double[] start : starts) {
            period.run(start);
            period.tangent(sweep.directions(), sweep.block());
        }
    }

    @Override
    public void adjoint(AdjointSweep sweep) {
        if (shooting != null && starts.isEmpty()) {
            shooting.adjoint(sweep.costate(), sweep.gradient());
        }
        for (int interval = starts.size() - 1; interval >= 0; interval--) {
            period.run(starts.get(interval));
            period.adjoint(sweep.costate(), sweep.gradient());
        }
    }

    @Override
    public long bytes() {
        // What it keeps would not be freed by a checkpoint.
        return 0;
    }
}
