package org.costate.ode.internal.delay;

import java.util.stream.IntStream;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.table.Series;
import org.costate.ode.internal.dynamics.Interpolant;

/** The past of an input: its samples, and its first value before them. */
final class InputPast implements Past {
    private final Breakpoints breakpoints;
    private final double[] starts;
    private final double first;
    private final int width;

    /** For each stretch but the first, the coefficients of the powers of the time since its start. */
    private final double[] pieces;

    InputPast(Series samples, Interpolation kind) {
        double[] values = samples.values();
        // A held input is smooth through a sample that repeats the one before.
        starts = IntStream.range(0, samples.size())
                .filter(i -> kind != Interpolation.HOLD || (i > 0 && values[i] != values[i - 1]))
                .mapToDouble(i -> samples.times()[i])
                .toArray();
        first = values[0];
        width = kind.degree() + 1;
        breakpoints = Breakpoints.fixed(starts, Math.min(kind.degree(), 1));
        pieces = new double[starts.length * width];
        new Interpolant(samples, kind).expand(starts, pieces, 0, width);
    }

    @Override
    public Breakpoints breakpoints() {
        return breakpoints;
    }

    @Override
    public double value(int stretch, double instant) {
        return stretch == 0 ? first : Horner.value(pieces, (stretch - 1) * width, width, instant - starts[stretch - 1]);
    }

    @Override
    public double slope(int stretch, double instant) {
        return stretch == 0 ? 0 : Horner.slope(pieces, (stretch - 1) * width, width, instant - starts[stretch - 1]);
    }
}
