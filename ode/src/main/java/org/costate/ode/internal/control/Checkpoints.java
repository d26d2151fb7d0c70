package org.costate.ode.internal.control;

import java.util.Arrays;

/** Saves the arrays on which later steps depend. */
public final class Checkpoints {
    private Checkpoints() {}

    /** Returns an action that brings back what these arrays hold now. */
    public static Runnable of(double[]... arrays) {
        double[][] saved = Arrays.stream(arrays).map(double[]::clone).toArray(double[][]::new);
        return () -> {
            for (int i = 0; i < arrays.length; i++) {
                System.arraycopy(saved[i], 0, arrays[i], 0, saved[i].length);
            }
        };
    }
}
