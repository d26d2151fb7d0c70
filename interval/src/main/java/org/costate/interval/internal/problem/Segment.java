package org.costate.interval.internal.problem;

import java.util.Arrays;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.interval.Interval;

/** The time from one instant to the next, in which every input is one polynomial. Each instant lies in an interval. */
public final class Segment {
    private static final int ORDERS = 4;
    private static final Interval ZERO = Interval.of(0);
    private static final Interval ONE = Interval.of(1);

    private final Interval start;
    private final Interval end;
    private final InputEnclosure.Piece[] pieces;

    Segment(Interval start, Interval end, InputEnclosure.Piece[] pieces) {
        this.start = start;
        this.end = end;
        this.pieces = pieces;
    }

    public Interval start() {
        return start;
    }

    public Interval end() {
        return end;
    }

    Segment part(Interval from, Interval to) {
        return new Segment(from, to, pieces);
    }

    /** Returns the signals' Taylor coefficients about any time of an interval, by order and then by signal. */
    public Interval[][] signals(Interval time) {
        Interval[][] series = new Interval[ORDERS][ModelDefinition.FIRST_INPUT + pieces.length];
        for (Interval[] order : series) {
            Arrays.fill(order, ZERO);
        }
        series[0][ModelDefinition.TIME] = time;
        series[1][ModelDefinition.TIME] = ONE;
        for (int input = 0; input < pieces.length; input++) {
            Interval[] coefficients = pieces[input].about(time);
            for (int order = 0; order < coefficients.length; order++) {
                series[order][ModelDefinition.FIRST_INPUT + input] = coefficients[order];
            }
        }
        return series;
    }

    /** Returns the degree of each signal within a segment. One with an error is never constant. */
    public static int[] signalDegrees(ModelDefinition model) {
        int[] degrees = new int[model.signalCount()];
        degrees[ModelDefinition.TIME] = 1;
        for (int input = 0; input < model.inputs().size(); input++) {
            Input declared = model.inputs().get(input);
            degrees[ModelDefinition.FIRST_INPUT + input] =
                    Math.max(declared.interpolation().degree(), declared.errorBounds() == null ? 0 : 1);
        }
        return degrees;
    }
}
