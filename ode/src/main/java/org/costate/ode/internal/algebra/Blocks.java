package org.costate.ode.internal.algebra;

import org.costate.tape.internal.graph.Arithmetic;

/** Loops over stretches of arrays, in the form that HotSpot vectorises. */
public final class Blocks {
    private static final int SHORT = 4;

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

    /**
     * Sets the start of an array to that of another, which may be the same, plus a weighted sum of the first few sources.
     * It takes three terms at a time, since the loops are bound by loads and stores.
     */
    public static void combine(
            double[] target, double[] start, double[] weights, double[][] sources, int terms, int count) {
        if (terms == 0) {
            System.arraycopy(start, 0, target, 0, count);
        }
        for (int k = 0; k < terms; k += 3) {
            double[] sum = k == 0 ? start : target;
            switch (terms - k) {
                case 1 -> addOne(target, sum, weights[k], sources[k], count);
                case 2 -> addTwo(target, sum, weights, sources, k, count);
                default -> addThree(target, sum, weights, sources, k, count);
            }
        }
    }

    private static void addOne(double[] target, double[] sum, double a, double[] x, int count) {
        for (int i = 0; i < count; i++) {
            target[i] = sum[i] + a * x[i];
        }
    }

    private static void addTwo(double[] target, double[] sum, double[] weights, double[][] sources, int k, int count) {
        double a = weights[k];
        double b = weights[k + 1];
        double[] x = sources[k];
        double[] y = sources[k + 1];
        for (int i = 0; i < count; i++) {
            target[i] = sum[i] + a * x[i] + b * y[i];
        }
    }

    private static void addThree(
            double[] target, double[] sum, double[] weights, double[][] sources, int k, int count) {
        double a = weights[k];
        double b = weights[k + 1];
        double c = weights[k + 2];
        double[] x = sources[k];
        double[] y = sources[k + 1];
        double[] z = sources[k + 2];
        for (int i = 0; i < count; i++) {
            target[i] = sum[i] + a * x[i] + b * y[i] + c * z[i];
        }
    }

    /** Copies a stretch. For the few states of a small model, a loop is faster than the call of a general copy. */
    public static void copy(double[] source, int from, double[] target, int to, int count) {
        if (count > SHORT) {
            System.arraycopy(source, from, target, to, count);
            return;
        }
        for (int i = 0; i < SHORT; i++) {
            if (i < count) {
                target[to + i] = source[from + i];
            }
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
