package org.costate.ode.internal.switches;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Switch;
import org.costate.ode.internal.dynamics.Thresholds;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Tells where switches that read other switches would be, without throwing any. So {@code mod(t, 24) == 0} is seen to hold at
 * the one instant at which the floor under it is on its threshold.
 */
final class Foresight {
    private final Context context;
    private final Formula functions;
    private final List<Switch> switches;
    private final int[] readers;

    Foresight(Context context, Formula functions, Tape tape, List<Switch> switches) {
        this.context = context;
        this.functions = functions;
        this.switches = switches;
        int firstPosition = context.model().signalCount();
        boolean[] reads = tape.reachedFrom(node -> tape.isLoad(node, Port.SIGNAL) && tape.index(node) >= firstPosition);
        readers = IntStream.range(0, switches.size())
                .filter(index -> reads[tape.result(index)])
                .filter(index -> switch (switches.get(index).kind()) {
                    case JUMP, KINK, FLOOR -> true;
                    case EDGE, SHARE, DELAY -> false;
                })
                .toArray();
    }

    /**
     * Moves, within supposed positions, each switch whose function they make jump.
     *
     * @param values the functions' values with the actual positions, at the context's instant
     * @param rounding a function that lands within this share of its jump from zero is on zero
     */
    double[] complete(double[] supposed, double[] values, double[] state, double rounding) {
        double[] actual = context.positions();
        double[] before = values;
        double[] positions = supposed;
        for (boolean moved = readers.length > 0; moved; ) {
            double[] after = new double[values.length];
            context.setPositions(positions);
            functions.evaluate(state, after);
            moved = false;
            positions = positions.clone();
            for (int index : readers) {
                if (Double.compare(after[index], before[index]) != 0 && positions[index] != Thresholds.SLIDING) {
                    boolean isZero = Math.abs(after[index]) < rounding * Math.abs(after[index] - before[index]);
                    positions[index] = switches.get(index).thresholds().position(isZero ? 0 : after[index]);
                    moved = true;
                }
            }
            before = after;
        }
        if (readers.length > 0) {
            context.setPositions(actual);
        }
        return positions;
    }
}
