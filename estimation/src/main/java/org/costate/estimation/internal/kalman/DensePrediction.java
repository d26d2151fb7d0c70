package org.costate.estimation.internal.kalman;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** P ← ΦPΦᵀ + Q by products of matrices, for a large filter. Its arrays are laid out as {@link FilterLayout} says. */
final class DensePrediction {
    private final FilterLayout layout;
    private final int states;
    private final int entries;
    private final DMatrixRMaj transition;
    private final DMatrixRMaj first;
    private final DMatrixRMaj second;
    private final DMatrixRMaj product;
    /** P before each row. */
    private double[] trail = {};

    DensePrediction(FilterLayout layout) {
        this.layout = layout;
        states = layout.states();
        entries = Symmetric.size(states);
        transition = new DMatrixRMaj(states, states);
        first = transition.createLike();
        second = transition.createLike();
        product = transition.createLike();
    }

    void apply(double[] fixed, double[] carried, int row) {
        if (trail.length < (row + 1L) * entries) {
            trail = Arrays.copyOf(trail, Math.multiplyExact(row + row / 2 + 1, entries));
        }
        System.arraycopy(carried, states, trail, row * entries, entries);
        recall(fixed, row);
        CommonOps_DDRM.mult(transition, first, product);
        finish(fixed, layout.noise(), carried);
    }

    /** The tangent is the symmetric part of (2 dΦ P + Φ dP) Φᵀ + dQ. */
    void tangent(double[] fixed, double[] carried, int row) {
        recall(fixed, row);
        System.arraycopy(fixed, layout.fixed(), second.data, 0, second.data.length);
        CommonOps_DDRM.mult(2, second, first, product);
        Symmetric.unpack(carried, states, first, false);
        CommonOps_DDRM.multAdd(transition, first, product);
        finish(fixed, layout.fixed() + layout.noise(), carried);
    }

    void adjoint(double[] fixed, double[] carried, double[] byFixed, int row) {
        recall(fixed, row);
        Blocks.addMultiple(byFixed, layout.noise(), 1, carried, states, entries);
        Symmetric.unpack(carried, states, second, true);
        CommonOps_DDRM.mult(second, transition, product);
        CommonOps_DDRM.mult(product, first, second);
        Blocks.addMultiple(byFixed, 2, second.data, second.data.length);
        CommonOps_DDRM.multTransA(transition, product, second);
        Symmetric.pack(second, carried, states, true);
    }

    private void recall(double[] fixed, int row) {
        System.arraycopy(fixed, 0, transition.data, 0, transition.data.length);
        Symmetric.unpack(trail, row * entries, first, false);
    }

    private void finish(double[] fixed, int noise, double[] carried) {
        CommonOps_DDRM.multTransB(product, transition, second);
        Symmetric.pack(second, carried, states, false);
        Blocks.addMultiple(carried, states, 1, fixed, noise, entries);
    }
}
