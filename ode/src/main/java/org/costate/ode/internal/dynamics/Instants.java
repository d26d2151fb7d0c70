package org.costate.ode.internal.dynamics;

import java.util.Arrays;

/** Operations on ascending arrays of instants. */
public final class Instants {
    private Instants() {}

    /** Returns the distinct instants of two arrays that lie from one instant to another. */
    public static double[] union(double[] first, double[] second, double from, double to) {
        double[] union = new double[first.length + second.length];
        int count = 0;
        for (int i = 0, j = 0; i < first.length || j < second.length; ) {
            double next = j == second.length || (i < first.length && first[i] <= second[j]) ? first[i++] : second[j++];
            if (next >= from && next <= to && (count == 0 || next > union[count - 1])) {
                union[count++] = next;
            }
        }
        return Arrays.copyOf(union, count);
    }

    /** Returns by how much the time between two instants is in doubt, for they are rounded. */
    public static double resolution(double from, double to) {
        return 4 * Math.ulp(Math.max(Math.abs(from), Math.abs(to)));
    }

    /** Returns how far an instant is from the nearest in an array. */
    static double distance(double[] instants, double time) {
        int found = Arrays.binarySearch(instants, time);
        int next = found >= 0 ? found : Math.min(-found - 1, instants.length - 1);
        return Math.min(Math.abs(instants[next] - time), Math.abs(instants[Math.max(0, next - 1)] - time));
    }
}
