package org.costate.solvers.internal.blackbox;

import java.util.Arrays;

/** Numbers as the key of a map. The array must not change. */
record Point(double[] values) {
    @Override
    public boolean equals(Object other) {
        return other instanceof Point point && Arrays.equals(values, point.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }
}
