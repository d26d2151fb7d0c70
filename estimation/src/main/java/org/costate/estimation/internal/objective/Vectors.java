package org.costate.estimation.internal.objective;

/** The few vector operations that costs and solvers spend their time in. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] left, double[] right) {
        return dot(left, right, 0, left.length);
    }

    /** HotSpot may not reorder a sum, so four partial ones keep the processor's adders busy. */
    public static double dot(double[] left, double[] right, int from, int to) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            first += left[i] * right[i];
            second += left[i + 1] * right[i + 1];
            third += left[i + 2] * right[i + 2];
            fourth += left[i + 3] * right[i + 3];
        }
        for (; i < to; i++) {
            first += left[i] * right[i];
        }
        return (first + second) + (third + fourth);
    }

    public static double norm(double[] vector) {
        return Math.sqrt(dot(vector, vector));
    }

    public static void addScaled(double[] target, double factor, double[] vector) {
        addScaled(target, factor, vector, 0, target.length);
    }

    public static void addScaled(double[] target, double factor, double[] vector, int from, int to) {
        for (int i = from; i < to; i++) {
            target[i] += factor * vector[i];
        }
    }

    public static void scale(double[] vector, double factor) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= factor;
        }
    }

    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
    }

    public static double clamp(double value, double lower, double upper) {
        return Math.max(lower, Math.min(upper, value));
    }
}
