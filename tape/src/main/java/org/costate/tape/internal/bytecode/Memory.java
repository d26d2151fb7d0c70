package org.costate.tape.internal.bytecode;

import java.util.Arrays;

/** Lays out a kernel's own array. */
final class Memory {
    private double[] initial = new double[16];
    private int size;

    int allocate(double value) {
        if (size == initial.length) {
            initial = Arrays.copyOf(initial, 2 * size);
        }
        initial[size] = value;
        return size++;
    }

    int size() {
        return size;
    }

    double valueAt(int index) {
        return initial[index];
    }

    double[] image() {
        return Arrays.copyOf(initial, size);
    }
}
