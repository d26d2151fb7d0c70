package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.linear.ScalingAndSquaring;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The exact effect of a step of length h on a disturbance: its transition Φ = exp(hA), and the covariance Q = ∫ Φ W Φᵀ that
 * noise of covariance W for each unit of time adds. Both are Taylor series about one length, so that they serve the lengths
 * just above it too. One thread uses it.
 *
 * <p>An array of inputs holds A and then the diagonal of W. An array for a step holds Φ and then the {@link Symmetric} Q.
 */
final class StepSeries {
    /** Q has no constant term, and a derivative of A first shows a term later still. */
    private static final int LATE_TERMS = 2;

    private final int size;
    private final int width;
    private final MatrixProgram program;
    private final List<Term> terms = new ArrayList<>();
    private int rates;
    private int intensity;
    private int identity;
    private double length;
    private double span;
    /** The terms as arrays for a step, one after the other. */
    private double[] coefficients = {};
    /** Their tangents, or their adjoints. */
    private double[] derivatives = {};

    private record Term(int transition, int noise) {}

    StepSeries(int size) {
        this.size = size;
        width = size * size + Symmetric.size(size);
        program = new MatrixProgram(size);
    }

    /**
     * Finds the series for the lengths from one up to a span above it.
     *
     * @param norm bounds the map from Q to AQ + QAᵀ
     */
    void expand(double[] inputs, double norm, double newLength, double newSpan) {
        length = newLength;
        span = newSpan;
        program.clear();
        rates = program.newMatrix();
        intensity = program.newMatrix();
        identity = program.newMatrix();
        fill(inputs, program.value(rates), program.value(intensity));
        CommonOps_DDRM.setIdentity(program.value(identity));
        Term own = exponential(ScalingAndSquaring.of(norm, length, LATE_TERMS));
        series(
                own,
                span,
                span == 0
                        ? 0
                        : ScalingAndSquaring.series(norm, span, LATE_TERMS).terms());
        coefficients = Blocks.atLeast(coefficients, terms.size() * width);
        derivatives = Blocks.atLeast(derivatives, terms.size() * width);
        Arrays.fill(derivatives, 0);
        pack(program::value, coefficients);
    }

    private void fill(double[] inputs, DMatrixRMaj ofRates, DMatrixRMaj ofNoise) {
        System.arraycopy(inputs, 0, ofRates.data, 0, size * size);
        for (int i = 0; i < size; i++) {
            ofNoise.unsafe_set(i, i, inputs[size * size + i]);
        }
    }

    private void pack(IntFunction<DMatrixRMaj> matrices, double[] packed) {
        for (int k = 0; k < terms.size(); k++) {
            System.arraycopy(matrices.apply(terms.get(k).transition).data, 0, packed, k * width, size * size);
            Symmetric.pack(matrices.apply(terms.get(k).noise), packed, k * width + size * size, false);
        }
    }

    /** It works on D = Φ − I. A squaring also takes Q to Q + ΦQΦᵀ. */
    private Term exponential(ScalingAndSquaring plan) {
        series(new Term(identity, program.newMatrix()), plan.part(), length == 0 ? 0 : plan.terms());
        int change = program.newMatrix();
        int noise = program.newMatrix();
        for (int k = terms.size() - 1; k > 0; k--) {
            program.add(change, 1, terms.get(k).transition);
            program.add(noise, 1, terms.get(k).noise);
        }
        for (int round = 0; round < plan.squarings(); round++) {
            noise = addSandwich(program.add(program.newMatrix(), 1, noise), 1, whole(change), noise);
            change = program.addProduct(program.add(program.newMatrix(), 2, change), 1, change, change, false);
        }
        return new Term(whole(change), noise);
    }

    private int whole(int change) {
        return program.add(program.add(program.newMatrix(), 1, identity), 1, change);
    }

    private int addSandwich(int target, double factor, int outer, int middle) {
        return program.addProduct(
                target, factor, program.addProduct(program.newMatrix(), 1, outer, middle, false), outer, true);
    }

    /** Finds the terms over a time from Φ′ = AΦ, Q′ = ΦWΦᵀ and Q″ = AQ′ + Q′Aᵀ. */
    private void series(Term first, double time, int count) {
        terms.clear();
        terms.add(first);
        for (int k = 1; k <= count; k++) {
            Term before = terms.get(k - 1);
            int noise = program.newMatrix();
            if (k == 1) {
                addSandwich(noise, time, before.transition, intensity);
            } else {
                noise = program.plusTranspose(program.addProduct(noise, time / k, rates, before.noise, false));
            }
            terms.add(new Term(
                    program.addProduct(program.newMatrix(), time / k, rates, before.transition, false), noise));
        }
    }

    /** Takes the tangents of the inputs. */
    void move(double[] tangents) {
        program.clearDerivatives();
        fill(tangents, program.derivative(rates), program.derivative(intensity));
        program.sweepForward(rates, intensity);
        pack(program::derivative, derivatives);
    }

    /** Writes the step of a length. */
    void step(double wanted, double[] step) {
        sum(coefficients, wanted, step, 0);
    }

    /** Writes the tangent of the step of a length. */
    void tangent(double wanted, double[] step, int offset) {
        sum(derivatives, wanted, step, offset);
    }

    private double share(double wanted) {
        return span == 0 ? 0 : (wanted - length) / span;
    }

    private void sum(double[] series, double wanted, double[] step, int offset) {
        System.arraycopy(series, 0, step, offset, width);
        double share = share(wanted);
        double power = share;
        for (int k = 1; k < terms.size() && power > 0; k++, power *= share) {
            Blocks.addMultiple(step, offset, power, series, k * width, width);
        }
    }

    /** Sets the adjoints to zero. */
    void beginAdjoint() {
        Arrays.fill(derivatives, 0);
    }

    /** Takes in the adjoint of the step of a length. */
    void addAdjoint(double wanted, double[] weights) {
        double share = share(wanted);
        double power = 1;
        for (int k = 0; k < terms.size() && power > 0; k++, power *= share) {
            Blocks.addMultiple(derivatives, k * width, power, weights, 0, width);
        }
    }

    /** Adds all that it has taken in to the adjoints of the inputs. */
    void finishAdjoint(double[] byInputs) {
        program.clearDerivatives();
        for (int k = 0; k < terms.size(); k++) {
            System.arraycopy(derivatives, k * width, program.derivative(terms.get(k).transition).data, 0, size * size);
            Symmetric.unpack(derivatives, k * width + size * size, program.derivative(terms.get(k).noise), true);
        }
        program.sweepBackward();
        Blocks.addMultiple(byInputs, 1, program.derivative(rates).data, size * size);
        for (int i = 0; i < size; i++) {
            byInputs[size * size + i] += program.derivative(intensity).unsafe_get(i, i);
        }
    }
}
