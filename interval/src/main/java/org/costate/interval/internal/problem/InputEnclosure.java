package org.costate.interval.internal.problem;

import java.util.Arrays;
import org.costate.core.InputException;
import org.costate.core.internal.model.Input;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Decimals;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.IntervalProgram;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** Encloses the curve that an input's interpolation draws through its samples, and its error at any instant. */
final class InputEnclosure {
    private static final Interval ZERO = Interval.of(0);
    private static final Interval TWO = Interval.of(2);
    private static final Interval THREE = Interval.of(3);

    private final Series samples;
    private final Interpolation interpolation;
    private final @Nullable Tape errorBounds;
    private final @Nullable IntervalProgram errors;

    /**
     * The curve between two samples.
     *
     * @param coefficients of the powers of t - origin
     * @param range holds all its values, since no interpolation overshoots
     * @param error holds the curve less the true input, which may change in any way from instant to instant
     */
    record Piece(Interval origin, Interval[] coefficients, Interval range, Interval error) {
        /** Returns the Taylor coefficients about any time of an interval. */
        Interval[] about(Interval time) {
            Interval[] shifted = coefficients.clone();
            Interval offset = time.subtract(origin);
            for (int pass = 0; pass < shifted.length - 1; pass++) {
                for (int k = shifted.length - 2; k >= pass; k--) {
                    shifted[k] = shifted[k].add(offset.multiply(shifted[k + 1]));
                }
            }
            shifted[0] = (shifted[0].intersects(range) ? shifted[0].intersect(range) : range).subtract(error);
            return shifted;
        }
    }

    InputEnclosure(Series samples, Input input) {
        this.samples = samples;
        this.interpolation = input.interpolation();
        this.errorBounds = input.errorBounds();
        this.errors = errorBounds == null ? null : IntervalProgram.of(errorBounds);
    }

    /** Bounds the error while the curve, which has just passed a sample, is within a range. */
    private Interval error(int sample, Interval range) {
        if (errorBounds == null || errors == null) {
            return ZERO;
        }
        Interval[] signals = new Interval[ModelDefinition.FIRST_INPUT];
        signals[ModelDefinition.MEASURED] = range;
        Valuation values = errors.valuation();
        values.evaluate(Valuation.NONE, signals, Valuation.NONE);
        double least = values.lower(errorBounds.result(0));
        double most = values.upper(errorBounds.result(1));
        if (values.grade(errorBounds.results()) == Grade.PARTIAL || !(least <= most && Double.isFinite(most - least))) {
            throw new InputException(
                    samples.place(sample) + ": \"within\" bounds no error of the input " + samples.name()
                            + " here. Give a bound that is finite and not negative, such as 0.05*abs(measured).");
        }
        return Interval.of(least, most);
    }

    /** Returns the value at an instant; at a sample, that is the sample. */
    Interval at(Moment instant) {
        int sample = Arrays.binarySearch(samples.times(), instant.time());
        return sample >= 0
                ? value(sample).subtract(error(sample, value(sample)))
                : after(instant.time()).about(instant.enclosure())[0];
    }

    /** Returns the piece that holds just after an instant. */
    Piece after(double instant) {
        int found = Arrays.binarySearch(samples.times(), instant);
        int sample = Math.max(0, found >= 0 ? found : -found - 2);
        Interval value = value(sample);
        if (interpolation == Interpolation.HOLD
                || sample == samples.size() - 1
                || (value.width() == 0 && value.equals(value(sample + 1)))) {
            return new Piece(time(sample), new Interval[] {value}, value, error(sample, value));
        }
        Interval range = value.hull(value(sample + 1));
        Interval secant = secant(sample);
        if (interpolation == Interpolation.LINEAR || samples.size() == 2) {
            return new Piece(time(sample), new Interval[] {value, secant}, range, error(sample, range));
        }
        Interval gap = gap(sample);
        Interval left = slope(sample);
        Interval bend = left.add(slope(sample + 1)).subtract(TWO.multiply(secant));
        Interval quadratic = secant.subtract(left).subtract(bend).divide(gap);
        return new Piece(
                time(sample),
                new Interval[] {value, left, quadratic, bend.divide(gap).divide(gap)},
                range,
                error(sample, range));
    }

    /** The slope of the monotone cubic of Fritsch and Butland: a weighted harmonic mean, or 0 at an extremum. */
    private Interval slope(int sample) {
        if (sample == 0 || sample == samples.size() - 1) {
            return sample == 0 ? endSlope(0, 1) : endSlope(sample - 1, sample - 2);
        }
        Interval before = secant(sample - 1);
        Interval after = secant(sample);
        if (before.contains(0) || after.contains(0)) {
            double most = THREE.multiply(before.abs().min(after.abs())).upper();
            return Interval.of(-most, most);
        }
        if ((before.lower() > 0) != (after.lower() > 0)) {
            return ZERO;
        }
        Interval first = TWO.multiply(gap(sample)).add(gap(sample - 1));
        Interval second = TWO.multiply(gap(sample - 1)).add(gap(sample));
        return first.add(second).divide(first.divide(before).add(second.divide(after)));
    }

    /** The slope of the parabola through three samples, kept between 0 and three times the nearest secant. */
    private Interval endSlope(int near, int far) {
        Interval share = gap(near).divide(gap(near).add(gap(far)));
        Interval parabola = secant(near).add(share.multiply(secant(near).subtract(secant(far))));
        Interval most = THREE.multiply(secant(near));
        return parabola.min(most.max(ZERO)).max(most.min(ZERO));
    }

    private Interval secant(int sample) {
        return value(sample + 1).subtract(value(sample)).divide(gap(sample));
    }

    private Interval gap(int sample) {
        return time(sample + 1).subtract(time(sample));
    }

    private Interval time(int sample) {
        return Decimals.written(samples.times()[sample]);
    }

    private Interval value(int sample) {
        return Decimals.written(samples.values()[sample]);
    }
}
