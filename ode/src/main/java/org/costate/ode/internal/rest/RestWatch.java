package org.costate.ode.internal.rest;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.control.Checkpoints;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.tape.internal.graph.Port;

/**
 * Leads a run through the last interval of an endless grid, and says when it is at rest.
 *
 * <p>The run goes in legs, each as long as all before it. It is at rest when its rates are in {@link Balance} at both ends
 * of a leg. That last leg squares whatever error was left. The run then ends at once, since each further doubling of the
 * time would double the drift that rounding gives a conserved total. RestTest holds the constants.
 */
public final class RestWatch {
    /** The rounding that a stiff step leaves in a state, with a wide margin. */
    private static final double ROUNDING = 3e-14;

    /** Longer steps damp too little what decays, and would damp what grows. */
    private static final int STEPS_PER_LEG = 4;

    /** A state that moves by more than this share of its peak in a leg is not at rest, however small its rate. */
    private static final double MOVING = 1e-3;

    /** After so many such legs in balance it drifts, and would soon be so large that rounding hid its rate. */
    private static final int MOST_DRIFTING_LEGS = 6;

    /** The share of its peak that a state may still move in a leg, if that shrinks steadily from leg to leg. */
    private static final double TAIL = 1e-10;

    /** Where formulas cancel, rates may never balance. Then a state must be this still for twelve decades of time. */
    private static final double STILL = 1e-8;

    private static final int STILL_LEGS = 40;

    /** A step longer than a lag guesses its own past. This is its length times the rate of the response to that guess. */
    private static final double REACH_OF_GUESSES = 0.03;

    private final Context context;
    private final Formula rates;
    private final Balance balance;
    private final OscillationWatch oscillations;
    private final Excursions leg;
    private final double[] peaks;
    private final double[] slopes;

    /** How far each state would go in the last leg at its last rate. */
    private final double[] strides;

    private final boolean[] isInTail;
    private final boolean readsTime;

    /** How long the run must last for its derivatives' sake, at the coordinates of a revision. */
    private double leastDuration;

    private long revision;

    /** When the interval began; NaN before. */
    private double origin;

    private double legStart;
    private double legLength;
    private double longestLag;
    private double longestStep;
    private int balancedLegs;
    private int stillLegs;

    public RestWatch(Context context, Differentiable ratesTape) {
        this.context = context;
        rates = new Formula(ratesTape, context);
        balance = new Balance(rates, context.model());
        oscillations = new OscillationWatch(context.model());
        leg = new Excursions(rates.size());
        peaks = new double[rates.size()];
        slopes = new double[rates.size()];
        strides = new double[rates.size()];
        isInTail = new boolean[rates.size()];
        readsTime = context.model().delays().isEmpty() && ratesTape.tape().reads(Port.SIGNAL, ModelDefinition.TIME);
    }

    /** Begins or repeats a run. */
    public void start() {
        origin = Double.NaN;
        leastDuration = revision == context.revision() ? leastDuration : 0;
        revision = context.revision();
    }

    /**
     * Sees the state before each step, and tells whether the run ends here.
     *
     * @param isAnythingPlanned whether an event, a dose or a switch in time is still to come
     * @throws ModelFailureException if there is no rest
     */
    public boolean isReached(double time, double[] state, BooleanSupplier isAnythingPlanned) {
        if (Double.isNaN(origin)) {
            begin(time, state);
            return false;
        }
        Arrays.setAll(peaks, i -> Math.max(peaks[i], Math.abs(state[i])));
        leg.add(state);
        oscillations.add(state, peaks);
        return time >= legStart + legLength && endLeg(time, state, isAnythingPlanned.getAsBoolean());
    }

    private void begin(double time, double[] state) {
        context.moveTo(time);
        double fastest = balance.fastest(state, false);
        // A power of two, so that the steps stay the same while the parameters change a little.
        double first = Math.max(fastest == 0 ? 1 : 1 / fastest, 0x1p20 * Math.ulp(time));
        legLength = Math.scalb(1.0, Math.getExponent(Math.min(first, Math.sqrt(Grid.FAR))));
        origin = time;
        legStart = time;
        balancedLegs = 0;
        stillLegs = 0;
        Arrays.fill(strides, 0);
        Arrays.setAll(peaks, i -> Math.abs(state[i]));
        leg.begin(state);
        oscillations.begin(state);
        measureDelays(state);
    }

    /** Finds the longest lag of a state, and how long a step may be for the derivatives to stay stable where nothing moves. */
    private void measureDelays(double[] state) {
        DoubleSummaryStatistics lags = context.model().delays().stream()
                .filter(delay -> delay.port() == Port.STATE)
                .mapToDouble(delay -> delay.lag().evaluate(context.values(), context.signals())[0])
                .summaryStatistics();
        longestLag = lags.getMax();
        longestStep = lags.getCount() == 0
                ? lags.getMin()
                : Math.max(lags.getMin(), REACH_OF_GUESSES / balance.fastest(state, true));
    }

    private boolean endLeg(double time, double[] state, boolean isAnythingPlanned) {
        int widest = leg.widest(peaks);
        double moved = leg.share(widest, peaks);
        context.moveTo(time);
        measureDelays(state);
        boolean isPlanned = isAnythingPlanned || legLength < longestLag;
        noteTails(state);
        // A model that reads t must be in balance for good.
        boolean isBalanced = !isPlanned && (!readsTime || isBalancedAt(Grid.FAR, state)) && isBalancedAt(time, state);
        balancedLegs = isBalanced ? balancedLegs + 1 : 0;
        stillLegs = !isPlanned && moved <= STILL ? stillLegs + 1 : 0;
        if ((balancedLegs > 1 && moved <= MOVING) || stillLegs >= STILL_LEGS) {
            if (time - origin >= leastDuration) {
                legStart = time;
                return true;
            }
        } else if (balancedLegs > MOST_DRIFTING_LEGS || time > Grid.FAR / 4) {
            throw RestFailures.of(context.model(), widest, "it drifts without end");
        }
        legStart = time;
        legLength = time - origin;
        leg.begin(state);
        return false;
    }

    /** Finds the states that near their rest as a power of time, and have next to nothing left to go. */
    private void noteTails(double[] state) {
        rates.evaluate(state, slopes);
        for (int i = 0; i < slopes.length; i++) {
            double stride = Math.abs(slopes[i]) * legLength;
            isInTail[i] = stride <= TAIL * peaks[i] && stride > 0.1 * strides[i] && stride < 0.9 * strides[i];
            strides[i] = stride;
        }
    }

    /** Clears the rates of those states, or of their derivatives. They would balance only after steps too long to solve. */
    void excuseTails(double[] residuals) {
        Arrays.setAll(residuals, i -> isInTail[i] ? 0 : residuals[i]);
    }

    private boolean isBalancedAt(double time, double[] state) {
        context.moveTo(time);
        rates.evaluate(state, slopes);
        excuseTails(slopes);
        return balance.holds(slopes, state, state, peaks, ROUNDING);
    }

    /** Returns how far the next step may go. */
    public double limit(double time) {
        double mark = legStart;
        for (int part = 1; part <= STEPS_PER_LEG && mark <= time; part++) {
            mark = legStart + legLength * part / STEPS_PER_LEG;
        }
        return Math.min(mark, time + longestStep);
    }

    /** Returns the instant at which the last run came to rest. */
    double end() {
        return legStart;
    }

    double peak(int state) {
        return peaks[state];
    }

    /** Makes further runs at these coordinates last so many legs longer than the last. */
    void prolong(int legs) {
        leastDuration = Math.min(Math.scalb(0.75 * (end() - origin), legs), Grid.FAR / 8);
    }

    /** Returns an action that brings the watch back to the present step. */
    public Runnable checkpoint() {
        double[] times = {origin, legStart, legLength, longestLag, longestStep};
        int[] counts = {balancedLegs, stillLegs};
        List<Runnable> parts = List.of(leg.checkpoint(), oscillations.checkpoint(), Checkpoints.of(peaks, strides));
        return () -> {
            origin = times[0];
            legStart = times[1];
            legLength = times[2];
            longestLag = times[3];
            longestStep = times[4];
            balancedLegs = counts[0];
            stillLegs = counts[1];
            parts.forEach(Runnable::run);
        };
    }
}
