package org.costate.ode.internal.dynamics;

import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.table.Series;

/** An input between its samples. Every kind is monotone from one sample to the next. */
public final class Interpolant {
    private final double[] times;
    private final double[] values;
    private final Interpolation kind;

    public Interpolant(Series samples, Interpolation kind) {
        times = samples.times();
        values = samples.values();
        this.kind = kind;
    }

    /** Writes the polynomial that starts at each stop into rows of a table. */
    public void expand(double[] stops, double[] table, int offset, int width) {
        for (int stop = 0, sample = 0; stop < stops.length; stop++) {
            while (sample + 1 < times.length && times[sample + 1] <= stops[stop]) {
                sample++;
            }
            int at = stop * width + offset;
            table[at] = values[sample];
            if (sample + 1 < times.length && kind == Interpolation.LINEAR) {
                table[at] += secant(sample) * (stops[stop] - times[sample]);
                table[at + 1] = secant(sample);
            } else if (sample + 1 < times.length && kind == Interpolation.PCHIP) {
                cubic(sample, stops[stop] - times[sample], table, at);
            }
        }
    }

    private void cubic(int sample, double elapsed, double[] table, int at) {
        double gap = gap(sample);
        double first = slope(sample);
        double last = slope(sample + 1);
        double square = (3 * secant(sample) - 2 * first - last) / gap;
        double cube = (first + last - 2 * secant(sample)) / (gap * gap);
        table[at] += elapsed * (first + elapsed * (square + elapsed * cube));
        table[at + 1] = first + elapsed * (2 * square + 3 * cube * elapsed);
        table[at + 2] = square + 3 * cube * elapsed;
        table[at + 3] = cube;
    }

    /** Fritsch and Butland's slopes, with the three-point ends of MATLAB's and SciPy's pchip. */
    private double slope(int sample) {
        int last = times.length - 1;
        if (last == 1) {
            return secant(0);
        }
        if (sample == 0 || sample == last) {
            return sample == 0 ? endSlope(0, 1) : endSlope(last - 1, last - 2);
        }
        double before = secant(sample - 1);
        double after = secant(sample);
        if (Math.signum(before) * Math.signum(after) <= 0) {
            return 0;
        }
        double weightBefore = 2 * gap(sample) + gap(sample - 1);
        double weightAfter = gap(sample) + 2 * gap(sample - 1);
        return (weightBefore + weightAfter) / (weightBefore / before + weightAfter / after);
    }

    private double endSlope(int outer, int inner) {
        double secant = secant(outer);
        double slope =
                ((2 * gap(outer) + gap(inner)) * secant - gap(outer) * secant(inner)) / (gap(outer) + gap(inner));
        if (Math.signum(slope) != Math.signum(secant)) {
            return 0;
        }
        return Math.signum(secant) != Math.signum(secant(inner)) && Math.abs(slope) > 3 * Math.abs(secant)
                ? 3 * secant
                : slope;
    }

    private double gap(int sample) {
        return times[sample + 1] - times[sample];
    }

    private double secant(int sample) {
        return (values[sample + 1] - values[sample]) / gap(sample);
    }
}
