package org.costate.ode.internal.switches;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.control.Failures;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Switch;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.ode.internal.scheme.Stepper;
import org.costate.ode.internal.transition.Assignment;
import org.costate.ode.internal.transition.Front;

/** What the integrator does about switches around each step. */
public final class Switching {
    /** A step that a switch cuts to this fraction has made no headway. */
    private static final double STALL = 1e-6;

    private static final int MOST_STALLS = 100;

    /**
     * A state swings about the zero of sign(x)*sqrt(abs(x)) by the error of the steps, and no step stalls. So many swings, each
     * within this share of the run, call for rates that can rest there. See SlidingTest's joined tanks.
     */
    private static final int MOST_SWINGS = 10;

    private static final double SWIFT = 1e-4;

    private final Dynamics dynamics;
    private final Context context;
    private final Front front;
    private final Switchboard board;
    private final SwitchSearch search;
    private final SwitchLocator locator;
    private final EdgeRest edgeRest;
    private final boolean watchesTime;
    private final boolean watchesState;

    /** Up to where no switch in time is thrown; NaN if that is not known. */
    private double horizon;

    private int stalls;
    private int swings;
    private int lastThrown;
    private double lastThrownAt;

    /** The instant at which the last step began. */
    private Tracked departure = Tracked.constant(0);

    /** Learns of the switches that are thrown. */
    public interface Listener {
        /** Sees the positions on a threshold that is passed, and then those after it. */
        void passes(double[] positions);

        void thrown(Switch thrown, double before, double after);

        /** Lets something change the state at once. */
        void jump(Runnable change);
    }

    public Switching(Dynamics dynamics, Context context, Formula rates, Front front) {
        this.dynamics = dynamics;
        this.context = context;
        this.front = front;
        board = new Switchboard(dynamics, context, rates, front);
        search = new SwitchSearch(dynamics, context, front, board);
        locator = new SwitchLocator(board, search);
        edgeRest = board.edgeRest();
        watchesState = IntStream.range(0, board.count()).anyMatch(board::dependsOnState);
        watchesTime = !IntStream.range(0, board.count()).allMatch(board::dependsOnState);
    }

    /** Sets the positions from the state alone. */
    public void start() {
        edgeRest.start();
        board.start(front.time(), front.state());
        horizon = Double.NaN;
        stalls = 0;
        lastThrown = -1;
        departure = front.now();
    }

    /** Moves the context into an interval that begins here. */
    public void enter(int interval) {
        board.beforeJump(front.time(), front.state());
        context.enter(interval);
        board.entered(front.time(), front.state());
        horizon = Double.NaN;
    }

    /** Lets something change the state at once, and throws the switches whose functions jump with it. */
    public void jump(Runnable change) {
        board.beforeJump(front.time(), front.state());
        change.run();
        board.follow(front.time(), front.state(), true);
        horizon = Double.NaN;
    }

    /** Returns how far the next step may go. */
    public double limit(double end) {
        departure = front.now();
        edgeRest.see(front.state());
        if (context.delays() != null) {
            // The last step may have added breakpoints to the past.
            board.refresh();
            horizon = Double.NaN;
        }
        if (Double.isNaN(horizon) || front.time() >= horizon) {
            double stop = context.delays() == null ? context.grid().stop(context.interval() + 1) : end;
            double found = watchesTime ? search.inTime(front.time(), stop) : Double.NaN;
            horizon = Double.isNaN(found) ? Double.POSITIVE_INFINITY : found;
        }
        return Math.min(end, horizon);
    }

    /** Cuts the step just taken back to a switch of the state, and returns its end. */
    public double shorten(Stepper stepper, double to, double[] next) {
        double from = front.time();
        double end = watchesState && to > from ? locator.shorten(stepper, from, to, front.state(), next) : to;
        // An implicit step may fail at one length near a root's edge, and succeed at others.
        for (double length = (to - from) / 2; Double.isNaN(end) && length > STALL * (to - from); length /= 2) {
            if (stepper.step(from, from + length, front.state(), next)) {
                end = locator.shorten(stepper, from, from + length, front.state(), next);
            }
        }
        if (Double.isNaN(end)) {
            throw Failures.ofStep(
                    context.model(),
                    stepper,
                    front.state(),
                    "a switch after t = " + Numbers.brief(from) + " cannot be located",
                    "take a shorter " + Setting.STEP);
        }
        stalls = end - from <= STALL * (to - from) ? stalls + 1 : 0;
        return end;
    }

    /** Throws, in turn, each switch that the state contradicts here. */
    public void throwContradicted(Listener listener) {
        double time = front.time();
        double[] values = board.evaluate(time, front.state());
        for (int index = board.firstContradicted(); index >= 0; index = board.firstContradicted()) {
            requireHeadway(index, time);
            Tracked threshold = board.threshold(index, values[index]);
            tie(index, values[index], threshold);
            double before = board.positions()[index];
            listener.passes(board.positionsOn(index, threshold.value(), front.state()));
            board.toggle(index, time, front.state());
            listener.thrown(dynamics.frozen().switches().get(index), before, board.positions()[index]);
            if (dynamics.frozen().switches().get(index).kind() == Switch.Kind.EDGE && before > 0) {
                List<Assignment> onto = edgeRest.onto(index, front.state());
                listener.jump(() -> onto.forEach(front::apply));
            }
            listener.passes(typedPositions());
            board.evaluate(time, front.state());
            horizon = Double.NaN;
        }
    }

    private void requireHeadway(int index, double time) {
        boolean isSwift = index == lastThrown
                && time - lastThrownAt < SWIFT * context.grid().span();
        swings = isSwift ? swings + 1 : 0;
        // Sliding starts the run again, so there is no point in waiting for it.
        boolean mayRest = (stalls > 1 && index == lastThrown) || (swings > MOST_SWINGS && dynamics.hasEdges());
        if (stalls > MOST_STALLS + 2 * board.count()
                || (mayRest && dynamics.sliding().isPresent())) {
            throw chattering(index);
        }
        lastThrown = index;
        lastThrownAt = time;
    }

    /** Returns the positions that the formulas as typed have here. They differ where a function is on its threshold. */
    public double[] typedPositions() {
        board.evaluate(front.time(), front.state());
        return board.typedPositions(front.state());
    }

    /** Makes the present instant move with a function that has just reached its threshold, if one has. */
    public void tieToTouched() {
        double[] values = board.evaluate(front.time(), front.state());
        int index = board.firstTouched();
        if (index >= 0) {
            tie(index, values[index], board.threshold(index, values[index]));
        }
    }

    /** Makes the present instant move with the crossing of a switch. */
    private void tie(int index, double value, Tracked threshold) {
        if (board.isBalanced(index) || Double.isNaN(board.positions()[index] * value)) {
            // Nothing was crossed. A function that leaves its threshold at once does so when it was put there.
            boolean atOnce =
                    front.time() - departure.value() <= STALL * context.grid().span();
            front.tieTo(atOnce ? departure.register() : Tracked.NONE);
        } else if (threshold.varies() || dynamics.switches().varies(index)) {
            front.tieToCrossing(board.functions(), index, threshold);
        } else {
            front.tieTo(Tracked.NONE);
        }
    }

    private ModelFailureException chattering(int index) {
        ModelText text = context.model().text();
        int line = dynamics.frozen().switches().get(index).line();
        return new ModelFailureException(
                text.place(line) + ": the condition in `" + text.quote(line)
                        + "` switches back and forth without end at t = " + Numbers.brief(front.time())
                        + ", for each side pushes the state to the other, and it cannot slide there; write x/abs(x) as sign(x), give it a dead band, or replace it with a steep tanh");
    }

    public Runnable checkpoint() {
        Runnable savedBoard = board.checkpoint();
        double savedHorizon = horizon;
        int savedStalls = stalls;
        int savedThrown = lastThrown;
        Runnable savedPeaks = edgeRest.checkpoint();
        return () -> {
            savedBoard.run();
            savedPeaks.run();
            // The run that is replayed did not swing too often, so the count may begin again.
            lastThrownAt = Double.NEGATIVE_INFINITY;
            horizon = savedHorizon;
            stalls = savedStalls;
            lastThrown = savedThrown;
        };
    }
}
