package org.costate.ode.internal.switches;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Switch;
import org.costate.ode.internal.dynamics.Thresholds;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Decides where a switch goes when it is thrown. Most simply take the position of their function. One that pushes the state
 * back from the other side begins to slide, and ends when its share leaves the range from 0 to 1; the argument of a root
 * comes to rest at zero. See {@link Dynamics#sliding}.
 */
final class Sliding {
    /** An argument may rest this far below zero, relative to the peaks of the states that it reads: rounding, summed over many steps. */
    private static final double EDGE_MARGIN = 1e-9;

    private final Switchboard board;
    private final Dynamics dynamics;
    private final Context context;
    private final List<Switch> switches;

    Sliding(Switchboard board, Dynamics dynamics, Context context) {
        this.board = board;
        this.dynamics = dynamics;
        this.context = context;
        switches = dynamics.frozen().switches();
    }

    /** Throws a switch whose function has run through its threshold. */
    void cross(int index, double time, double[] state) {
        double[] values = board.evaluate(time, state);
        Switch thrown = switches.get(index);
        if (thrown.kind() == Switch.Kind.EDGE && board.positions()[index] > 0) {
            board.place(index, 0, Math.min(2 * values[index], -margin(index, state)));
        } else if (thrown.kind() == Switch.Kind.JUMP && thrown.partner() >= 0) {
            board.place(index, Thresholds.SLIDING, 0);
            values = board.evaluate(time, state);
            if (board.contradicts(thrown.partner(), values[thrown.partner()])) {
                release(index, values);
            }
        } else if (thrown.kind() == Switch.Kind.EDGE || thrown.kind() == Switch.Kind.SHARE) {
            land(index, values, state);
        } else {
            board.place(index, board.nextPosition(index), 0);
        }
    }

    /** Throws a switch whose function has jumped. One that was sliding is let go, and may be caught again. */
    void land(int index, double[] values, double[] state) {
        Switch thrown = switches.get(index);
        if (thrown.kind() == Switch.Kind.SHARE) {
            release(thrown.partner(), values);
        } else if (thrown.kind() == Switch.Kind.EDGE && !(values[index] > 0)) {
            if (!(values[index] >= -margin(index, state))) {
                throw beyondEdge(thrown, values[index]);
            }
            board.place(index, 0, -margin(index, state));
        } else {
            board.place(index, board.typedPosition(index), 0);
        }
    }

    /**
     * Ends a slide on the side to which the rates lead. The state has kept to the switch only up to the error of the steps, so
     * it may lie a little on the other side; the range is widened to hold it.
     */
    private void release(int index, double[] values) {
        double share = values[switches.get(index).partner()];
        double side = share > 1 ? 1 : share < 0 ? -1 : Math.signum(values[index]);
        board.place(index, side, side * values[index] < 0 ? 2 * values[index] : 0);
    }

    private double margin(int index, double[] state) {
        Tape functions = dynamics.frozen().functions();
        boolean[] needed = functions.neededBy(functions.result(index));
        return EDGE_MARGIN
                * IntStream.range(0, needed.length)
                        .filter(node -> needed[node] && functions.isLoad(node, Port.STATE))
                        .mapToDouble(node -> Math.max(
                                Math.abs(state[functions.index(node)]),
                                board.edgeRest().peak(functions.index(node))))
                        .max()
                        .orElse(0);
    }

    private ModelFailureException beyondEdge(Switch edge, double value) {
        ModelText text = context.model().text();
        return new ModelFailureException(text.place(edge.line()) + ": `" + text.quote(edge.line())
                + "` gives NaN at t = " + Numbers.rounded(context.time(), 9)
                + ", from a root or a power of " + Numbers.brief(value) + ", which does not come to rest at 0"
                + "; start from other values, narrow the bounds, or guard the formula with if or max");
    }
}
