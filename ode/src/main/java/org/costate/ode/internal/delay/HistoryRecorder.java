package org.costate.ode.internal.delay;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Delay;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.control.Method;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Instants;
import org.costate.ode.internal.dynamics.Switch;
import org.costate.ode.internal.scheme.ContinuousOutput;
import org.costate.ode.internal.scheme.RungeKutta;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.transition.Front;
import org.costate.ode.internal.transition.Step;
import org.costate.ode.internal.transition.Tracker;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Writes the history of the delayed states as a run goes on, and keeps its steps short enough for it (the method of steps).
 *
 * <p>A step no longer than the lag reads only what is known. A longer one continues the last piece beyond its end, which
 * is allowed as far as such a guess has just proved good to the tolerance. So a lag may be tiny, or zero.
 */
public final class HistoryRecorder {
    /** A jump in a higher derivative does not lower the order of any of the schemes. */
    private static final int HIGHEST_ORDER = 4;

    /** A step of fewer roundings of t only joins two instants that are meant to be one. */
    private static final int SLIVER = 16;

    /** The share of the run's span over which a state may be taken as constant, where no piece is known. */
    private static final double FIRST_OVERLAP = 1e-8;

    /** A state that has died away is guessed only to this share of its peak, as in error control. */
    private static final double FLOOR = 1e-3;

    private final Delays delays;
    private final StateHistory history;
    private final Context context;
    private final Tracker tracker;
    private final Front front;
    private final Method method;
    private final Formula delayedStates;
    private final double[] peaks;

    /** By how much the solution is smoother than its rates. Algebraic states are no smoother than what drives them. */
    private final int smoothing;

    private final int orderAtStops;

    /** How long a step may be whatever the lag. */
    private double overlap;

    public HistoryRecorder(Delays delays, Method method, Tracker tracker) {
        this.delays = delays;
        this.method = method;
        this.tracker = tracker;
        history = delays.history();
        context = tracker.context();
        front = tracker.front();
        Dynamics dynamics = method.dynamics();
        delayedStates = new Formula(
                dynamics.derivations().of(HistoryRecorder.class, Differentiable.class, () -> select(dynamics)),
                context);
        peaks = new double[delayedStates.size()];
        smoothing = context.model().has(Feature.ALGEBRAIC_EQUATIONS) ? 0 : 1;
        orderAtStops = orderAtStops(context.model());
    }

    private static Differentiable select(Dynamics dynamics) {
        Graph graph = new Graph();
        Tape tape = graph.tape(Arrays.stream(dynamics.model().delayedStates())
                .map(state -> graph.load(Port.STATE, state))
                .toArray());
        return new Differentiable(tape, dynamics.model().variables(), dynamics.compiler());
    }

    /** Takes the present state for that of all earlier times. */
    public void start() {
        Arrays.fill(peaks, 0);
        if (peaks.length > 0) {
            history.start(tracker.evaluate(delayedStates, 0));
            note(smoothing);
        }
    }

    /** Returns how far the next step may go, and lets it read all the steps before it. */
    public double limit(double end) {
        double time = front.time();
        if (time == context.grid().stop(context.interval())) {
            note(orderAtStops + smoothing);
        }
        context.setKnownSteps(history.pieces().size());
        context.moveTo(time);
        delays.requirePast();
        double limit = end;
        for (int delay = overlapping(limit); delay >= 0 && limit - time > overlap; delay = overlapping(limit)) {
            double lag = limit - delays.instant(delay);
            if (!method.isAdaptive()) {
                throw delays.failure(
                        delay,
                        "has a lag of " + Numbers.brief(lag) + ", which is less than a step",
                        "give a shorter " + Setting.STEP + ", or use " + Setting.SCHEME.to("auto"));
            }
            limit = time + Math.max(overlap, Math.min(lag, 0.9 * (limit - time)));
            if (lag <= overlap) {
                break;
            }
        }
        return limit;
    }

    /** Returns a delay of a state that would read the next step itself if that went so far, or -1. */
    private int overlapping(double to) {
        context.moveTo(to);
        List<Delay> all = context.model().delays();
        for (int delay = 0; delay < all.size(); delay++) {
            if (all.get(delay).port() == Port.STATE
                    && delays.instant(delay) > front.time() + SLIVER * Instants.resolution(front.time(), to)) {
                return delay;
            }
        }
        return -1;
    }

    /** Adds the step that a stepper has just taken. */
    public void record(Stepper stepper, Step step, double from) {
        double to = front.time();
        if (peaks.length > 0
                && to - from > SLIVER * Instants.resolution(from, to)
                && stepper instanceof RungeKutta scheme) {
            ContinuousOutput output = scheme.continuousOutput();
            Piece piece = new Piece(from, to, new double[output.size()], front.newRegisters(output.size()), step);
            output.values(piece.coefficients());
            step.track(output, piece.firstRegister());
            judgeGuess(history.lastSmoothPiece(), piece);
            history.pieces().add(piece);
        }
    }

    /** Chooses the overlap from how well the piece before has foretold this one. The error grows as the fifth power. */
    private void judgeGuess(@Nullable Piece before, Piece piece) {
        double error = 0;
        for (int state = 0; state < peaks.length; state++) {
            double value = piece.value(state, piece.to());
            double guess = before == null ? piece.value(state, piece.from()) : before.value(state, piece.to());
            peaks[state] = Math.max(peaks[state], Math.abs(value));
            error = Math.max(
                    error, Math.abs(guess - value) / (Math.abs(value) + FLOOR * peaks[state] + Double.MIN_NORMAL));
        }
        double growth = 0.8 * Math.pow(method.stepping().tolerance() / error, 0.2);
        overlap = Math.max(firstOverlap(), (piece.to() - piece.from()) * Math.min(2, growth));
    }

    private double firstOverlap() {
        return Math.max(
                FIRST_OVERLAP * context.grid().span(), 4 * SLIVER * Instants.resolution(front.time(), front.time()));
    }

    /** Notes that the state has jumped. */
    public void jumped() {
        note(0);
    }

    /** Returns which derivative of the rates may jump at a stop of the grid, where each input may change its course. */
    private static int orderAtStops(ModelDefinition model) {
        IntStream inputs = IntStream.range(0, model.inputs().size())
                .filter(input -> model.equations().rates().reads(Port.SIGNAL, ModelDefinition.FIRST_INPUT + input))
                .map(input -> Math.min(model.inputs().get(input).interpolation().degree(), 2));
        return IntStream.concat(inputs, model.functions().stream().mapToInt(function -> 1))
                .min()
                .orElse(HIGHEST_ORDER + 1);
    }

    /** Notes that a switch has gone from one position to another. */
    public void thrown(Switch thrown, double before, double after) {
        int orderInRates =
                switch (thrown.kind()) {
                    case JUMP, FLOOR -> 0;
                    case KINK, EDGE, SHARE -> 1;
                    case DELAY -> delays.orderBetween(thrown.partner(), before, after);
                };
        note(orderInRates + smoothing);
    }

    private void note(int order) {
        if (peaks.length > 0 && order <= HIGHEST_ORDER) {
            history.addBreakpoint(
                    new Breakpoints.Breakpoint(front.now(), order), () -> tracker.evaluate(delayedStates, 0));
            overlap = firstOverlap();
        }
    }
}
