package org.costate.ode.internal.control;

import java.util.List;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.multistep.Bdf;
import org.costate.ode.internal.multistep.BdfCurve;

/**
 * Has a {@link Bdf} extend its curve by pieces that are accurate and resolved, and says when a stiff model is better served by
 * a one-step method. A curve ends with each <em>stretch</em> of the run: at a jump, a switch or an input's sample. It begins
 * again with tiny steps of order 1, which pays only if the stretch is long.
 *
 * <p>BdfTest holds the constants.
 */
final class BdfControl {

    /** A stretch is too short for a curve if it has so few pieces, and long enough once it has taken so many other steps. */
    private static final int FEW_PIECES = 40;

    private static final int MANY_STEPS = 4;

    /** A stretch at rest is short too, and says nothing about the next. */
    private static final int MOST_SHORT_CURVES = 4;

    /** How often, and from which share of the run on always, a piece {@link #deservesLook}. */
    private static final int PIECES_PER_LOOK = 6;

    private static final double LONG = 2e-3;

    /** Near rest the higher orders keep a barely damped oscillation alive, so a run to rest that takes so long goes on without them. */
    private static final int MOST_PIECES_TO_REST = 5000;

    /** A piece sees the rates at one instant, so it must be this much shorter than a step with stages to resolve as much. */
    private static final int STAGES = 4;

    /** The first piece has order 1, and is shorter by this factor than a step of another method would be. */
    private static final double FIRST = 1e-3;

    private final Context context;
    private final Bdf bdf;
    private final TangentControl tangent;
    private final BdfCurve tangentCurve;
    private final ResolutionCheck resolution;
    private final BdfPace pace = new BdfPace(this::errorAt);
    private final double[] smoothUntil;

    /** It does unless the user has limited the length of a step. */
    private final boolean passesStops;

    private double[] positions = {};
    private double stretchEnd;
    private boolean isRunning;

    /** The steps of this stretch, or the pieces of its curve; and after how many steps a curve begins. */
    private int count;

    private int wait;
    private int shortCurves;

    BdfControl(Bdf bdf, Method method, Context context, TangentControl tangent, ResolutionCheck resolution) {
        this.bdf = bdf;
        this.context = context;
        this.tangent = tangent;
        this.resolution = resolution;
        passesStops = Double.isInfinite(method.stepping().step());
        tangentCurve = new BdfCurve(method.dynamics().states(), tangent::slopes, tangent.scale());
        smoothUntil = context.grid().smoothUntil(method.dynamics().inputsRead());
    }

    Bdf stepper() {
        return bdf;
    }

    void start() {
        isRunning = false;
        shortCurves = 0;
        endStretch();
    }

    void endStretch() {
        shortCurves = !isRunning ? shortCurves : count < FEW_PIECES ? shortCurves + 1 : 0;
        wait = shortCurves < MOST_SHORT_CURVES ? 0 : MANY_STEPS;
        isRunning = false;
        count = 0;
        stretchEnd = Double.NEGATIVE_INFINITY;
    }

    /** Tells whether the curve has been extended past an instant, so that a step from there need only read it. */
    @SuppressWarnings("ReferenceEquality")
    boolean isAhead(double from) {
        if (positions != context.positions() || from >= stretchEnd) {
            endStretch();
            positions = context.positions();
            stretchEnd = leadsToRest() ? Grid.FAR : smoothUntil[context.interval()];
        }
        return isRunning && from < bdf.reached();
    }

    private boolean leadsToRest() {
        return context.grid().leadsToRest(context.interval());
    }

    /** Returns the length of the last piece. */
    double length() {
        return pace.length();
    }

    /** Returns how many pieces the curve has. */
    int pieces() {
        return count;
    }

    /** Tells whether what is far below the tolerance may have changed its ways: the length is new, or great, or some pieces old. */
    boolean deservesLook() {
        return pace.isChanging()
                || count % PIECES_PER_LOOK == 0
                || pace.length() > LONG * context.grid().span();
    }

    /** Learns that another stepper takes the next step. */
    void yieldStep() {
        count = isRunning ? 1 : count + 1;
        isRunning = false;
    }

    /**
     * Extends the curve by a piece, or begins one, and tells whether it did. If not, another stepper must take the step.
     *
     * @param first the length to try if it begins
     */
    boolean extend(double from, double limit, double[] state, double first, double shortest) {
        if (limit - from <= 2 * shortest || !(isRunning || count >= wait)) {
            return false;
        }
        if (isRunning && count >= MOST_PIECES_TO_REST && leadsToRest()) {
            wait = Integer.MAX_VALUE;
            return false;
        }
        if (!isRunning) {
            begin(from, state, first, shortest);
        }
        boolean isStop = limit == context.grid().stop(context.interval() + 1);
        double horizon = isStop && passesStops ? stretchEnd : limit;
        for (int failures = 0; pace.proposal() > shortest; failures++) {
            double to = pace.aim(from, horizon);
            double error = attempt(from, to);
            if (error <= 1) {
                accept(error, failures > 0);
                return true;
            }
            context.work().countRejection();
            // The rates need not be defined past a switch that lies ahead.
            horizon = Double.isNaN(error) ? limit : horizon;
            pace.shrink(error, failures, count == 0);
        }
        wait = 2 * wait + FEW_PIECES;
        return false;
    }

    private void begin(double time, double[] state, double first, double shortest) {
        bdf.begin(time, state);
        if (tangent.follows(state)) {
            tangentCurve.begin(tangent.vector());
        }
        isRunning = true;
        count = 0;
        pace.begin(Math.max(FIRST * first, 16 * shortest));
    }

    private double attempt(double from, double to) {
        double error = bdf.attempt(to, pace.length(), pace.order());
        double[] next = bdf.curve().value();
        if (error <= 1 && tangent.follows(next)) {
            error = Math.max(error, tangent.weighPiece(bdf.attempt(tangentCurve)));
        }
        boolean isResolved = !(error <= 1)
                || resolution.judge(from, from + STAGES * (to - from), bdf.latest(), next)
                        == ResolutionCheck.Verdict.NOTHING;
        return isResolved ? error : Math.scalb(1.0, pace.order() + 1);
    }

    private void accept(double error, boolean hasFailed) {
        bdf.accept(bdf.curve());
        if (tangent.isActive()) {
            bdf.accept(tangentCurve);
            tangent.accept(bdf.latest(), tangentCurve.value());
        }
        count++;
        // A low order comes to rest soonest, and a high one follows a wave or a pulse that is too faint for the states.
        pace.accept(error, hasFailed, resolution.watchesTime() && !leadsToRest());
    }

    private double errorAt(int other) {
        double error = bdf.curve().errorAt(other);
        return tangent.isActive() ? Math.max(error, tangentCurve.errorAt(other)) : error;
    }

    Runnable checkpoint() {
        double[] savedPositions = positions;
        boolean wasRunning = isRunning;
        double savedEnd = stretchEnd;
        int[] counts = {count, wait, shortCurves};
        List<Runnable> parts = List.of(bdf.checkpoint(tangentCurve), pace.checkpoint());
        return () -> {
            positions = savedPositions;
            isRunning = wasRunning;
            stretchEnd = savedEnd;
            count = counts[0];
            wait = counts[1];
            shortCurves = counts[2];
            parts.forEach(Runnable::run);
        };
    }
}
