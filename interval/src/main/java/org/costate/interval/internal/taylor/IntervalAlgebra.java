package org.costate.interval.internal.taylor;

import java.util.Arrays;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Rounding;

/** Plain intervals, as pairs of bounds. */
public final class IntervalAlgebra implements Algebra {
    static final double NORMAL = 0x1p-900;

    private double[] bounds = new double[0];
    private int slots;

    @Override
    public int allocate(int count) {
        slots += count;
        if (2 * slots > bounds.length) {
            bounds = Arrays.copyOf(bounds, 3 * slots);
        }
        return slots - count;
    }

    @Override
    public void set(int out, double lower, double upper) {
        bounds[2 * out] = lower;
        bounds[2 * out + 1] = upper;
    }

    private double lower(int slot) {
        return bounds[2 * slot];
    }

    private double upper(int slot) {
        return bounds[2 * slot + 1];
    }

    /**
     * Steps past the rounding error of a sum, or of a product that did not underflow. That may waste a unit, and saves
     * a branch that no processor can predict.
     */
    private static double below(double rounded) {
        return rounded - Math.abs(rounded) * 0x1p-52;
    }

    static double above(double rounded) {
        return rounded + Math.abs(rounded) * 0x1p-52;
    }

    @Override
    public void copy(int out, int a) {
        set(out, lower(a), upper(a));
    }

    @Override
    public void add(int out, int a, int b) {
        set(out, below(lower(a) + lower(b)), above(upper(a) + upper(b)));
    }

    @Override
    public void subtract(int out, int a, int b) {
        set(out, below(lower(a) - upper(b)), above(upper(a) - lower(b)));
    }

    @Override
    public void hull(int out, int a, int b) {
        set(out, Math.min(lower(a), lower(b)), Math.max(upper(a), upper(b)));
    }

    @Override
    public void scale(int out, int a, Interval factor) {
        double least = Math.min(lower(a) * factor.lower(), lower(a) * factor.upper());
        double most = Math.max(upper(a) * factor.lower(), upper(a) * factor.upper());
        if (factor.lower() >= 0 && Math.abs(least) > NORMAL && Math.abs(most) > NORMAL) {
            set(out, below(least), above(most));
            return;
        }
        set(
                out,
                Rounding.leastProduct(lower(a), upper(a), factor.lower(), factor.upper()),
                Rounding.greatestProduct(lower(a), upper(a), factor.lower(), factor.upper()));
    }

    /** Works to nearest and pays once for all roundings: each is at most 2^-53 of the sum of the terms' sizes. */
    @Override
    public void sumOfProducts(int out, int a, int b, int stride, int count) {
        double least = 0;
        double most = 0;
        double size = 0;
        for (int j = 0; j < count; j++) {
            double first = lower(a + j) * lower(b + j * stride);
            double second = lower(a + j) * upper(b + j * stride);
            double third = upper(a + j) * lower(b + j * stride);
            double fourth = upper(a + j) * upper(b + j * stride);
            double low = Math.min(Math.min(first, second), Math.min(third, fourth));
            double high = Math.max(Math.max(first, second), Math.max(third, fourth));
            least += low;
            most += high;
            size += Math.max(-low, high);
        }
        double error = Rounding.inflate(size * ((count + 2) * 0x1p-53));
        set(out, least - error, most + error);
    }

    @Override
    public void invert(int out, int a) {
        Interval divisor = range(a);
        set(out, divisor.contains(0) ? Interval.ENTIRE : Interval.of(1).divide(divisor));
    }

    @Override
    public Interval range(int slot) {
        return Double.isFinite(lower(slot)) && Double.isFinite(upper(slot))
                ? Interval.of(lower(slot), upper(slot))
                : Interval.ENTIRE;
    }
}
