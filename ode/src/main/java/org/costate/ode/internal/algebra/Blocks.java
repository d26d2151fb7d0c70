package org.costate.ode.internal.algebra;

import org.costate.tape.internal.graph.Arithmetic;

/** Loops over stretches of arrays, in the form that HotSpot vectorises. */
public final class Blocks {
    private Blocks() {}

    /** Adds a multiple of a stretch of one array to a stretch of another. */
    public static void addMultiple(double[] target, int to, double factor, double[] source, int from, int count) {
        for (int i = 0; i < count; i++) {
            target[to + i] += factor * source[from + i];
        }
    }

    /** Adds a multiple of the start of one array to the start of another. */
    public static void addMultiple(double[] target, double factor, double[] source, int count) {
        for (int i = 0; i < count; i++) {
            target[i] += factor * source[i];
        }
    }

    /** Adds multiples of the starts of two arrays to the start of a third. */
    public static void addMultiples(
            double[] target, double factor, double[] source, double otherFactor, double[] other, int count) {
        for (int i = 0; i < count; i++) {
            target[i] = target[i] + factor * source[i] + otherFactor * other[i];
        }
    }

    public static double dot(double[] first, double[] second, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += Arithmetic.chain(first[i], second[i]);
        }
        return sum;
    }

    public static boolean isFinite(double[] values, int from, int count) {
        return firstNotFinite(values, from, count) < 0;
    }

    public static boolean isFinite(double[] values) {
        return firstNotFinite(values, 0, values.length) < 0;
    }

    /** Returns the index of the first infinity or NaN in a stretch, or -1. */
    public static int firstNotFinite(double[] values, int from, int count) {
        for (int i = from; i < from + count; i++) {
            if (!Double.isFinite(values[i])) {
                return i;
            }
        }
        return -1;
    }

    /** Returns this array if it is long enough, else a new one. */
    public static double[] atLeast(double[] array, int length) {
        return array.length >= length ? array : new double[length];
    }
}
