package org.costate.ode.internal.rest;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.transition.StopVisitor;

/**
 * Makes sure that the derivatives of a run have come to rest with its states. They need longer where a slow mode is not
 * excited, as in x' = k (a - x) from x = a. One tangent that mixes all unknowns stands for all.
 */
public final class RestProbe {
    /** A tangent gathers more rounding than its state. RestTest holds these. */
    private static final double ROUNDING = 1e-13;

    private static final double STILL = 1e-3;
    private static final int MOST_LEGS = 72;
    private static final int LEGS_PER_TRY = 4;

    private final Context context;
    private final RestWatch watch;
    private final Formula rates;
    private final Balance balance;
    private final int[] unknowns;
    private final double[] tangent;
    private final double[] peaks;
    private long revision = -1;
    private boolean isBalanced;

    /** A sweep of tangents over the run. */
    @FunctionalInterface
    public interface Sweep {
        void tangent(Directions directions, double[] block, StopVisitor visitor);
    }

    /** Takes the coordinates whose derivatives will be asked for. */
    public RestProbe(Context context, RestWatch watch, Differentiable ratesTape, int[] unknowns) {
        this.context = context;
        this.watch = watch;
        this.unknowns = unknowns;
        rates = new Formula(ratesTape, context);
        balance = new Balance(rates, context.model());
        tangent = new double[rates.size()];
        peaks = new double[rates.size()];
    }

    /** Returns a direction that changes each unknown by about its own size, and unequally, so that no two cancel. */
    static Directions mixture(Context context, int[] unknowns) {
        Directions direction = Directions.single(context.coordinateCount());
        for (int coordinate : unknowns) {
            double value = context.coordinate(coordinate);
            direction.move(coordinate, (value == 0 ? 1 : value) * Directions.unequal(coordinate));
        }
        return direction;
    }

    /**
     * Repeats the run for ever longer until the tangent rests too. It does so once for each set of coordinates.
     *
     * @throws ModelFailureException if the rest has no derivative
     */
    public void await(Runnable run, Sweep sweep) {
        if (revision == context.revision() || unknowns.length == 0) {
            return;
        }
        revision = context.revision();
        if (rests(sweep)) {
            return;
        }
        boolean rests = false;
        for (int legs = 0; legs < MOST_LEGS && !rests; legs += LEGS_PER_TRY) {
            watch.prolong(LEGS_PER_TRY);
            run.run();
            rests = rests(sweep);
        }
        double[] before = tangent.clone();
        watch.prolong(1);
        run.run();
        rests(sweep);
        requireStill(before);
    }

    private boolean rests(Sweep sweep) {
        Directions direction = mixture(context, unknowns);
        Arrays.fill(tangent, 0);
        Arrays.fill(peaks, 0);
        sweep.tangent(direction, tangent, (stop, state) -> {
            Arrays.setAll(peaks, i -> Math.max(peaks[i], Math.abs(tangent[i])));
            if (stop == context.grid().size() - 1) {
                judge(state, direction);
            }
        });
        // A derivative that is not finite is for the real sweeps to report.
        return isBalanced || !Blocks.isFinite(tangent);
    }

    private void judge(double[] state, Directions direction) {
        double[] slopes = new double[state.length];
        double[] sizes = new double[state.length];
        Arrays.setAll(sizes, i -> Math.abs(state[i]) + Math.abs(tangent[i]));
        Arrays.setAll(peaks, i -> Math.max(peaks[i], watch.peak(i)));
        context.enter(context.grid().size() - 2);
        context.moveTo(watch.end());
        rates.tangent(state, tangent, direction, slopes);
        watch.excuseTails(slopes);
        isBalanced = balance.holds(slopes, state, sizes, peaks, ROUNDING);
    }

    private void requireStill(double[] before) {
        for (int i = 0; i < tangent.length; i++) {
            if (!(Math.abs(tangent[i] - before[i]) <= STILL * peaks[i])) {
                revision = -1;
                throw RestFailures.of(
                        context.model(),
                        i,
                        "the least change of the parameters makes it drift away, or its rates are too far apart for derivatives");
            }
        }
    }
}
