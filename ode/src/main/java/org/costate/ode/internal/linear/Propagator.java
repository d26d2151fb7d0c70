package org.costate.ode.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.ode.internal.algebra.Blocks;

/**
 * Applies a {@link Composition} to one vector z, its tangents or its adjoint. It works on the change d of z, never on z plus
 * that change, so that the slow modes of a stiff model are not rounded away. A term of the series, by Horner's rule, is
 * d ← (δ/k) M (z + d), and a table T is d ← d + T (z + d).
 */
final class Propagator {
    private final DifferentiableMatrix generator;
    private final int size;
    /** The vector z + d that each operation met. */
    private final List<double[]> trail = new ArrayList<>();

    private final double[] scratch;
    private final double[] weights;
    private double[] moved = {};

    Propagator(DifferentiableMatrix generator) {
        this.generator = generator;
        size = generator.pattern.size();
        scratch = new double[size];
        weights = new double[size];
    }

    void change(Composition composition, double[] vector, double[] change) {
        follow(composition, vector, change, composition.operations());
    }

    private void follow(Composition composition, double[] vector, double[] change, int applied) {
        Arrays.fill(change, 0);
        for (int operation = 0; operation < composition.operations(); operation++) {
            if (operation == trail.size()) {
                trail.add(new double[size]);
            }
            double[] met = trail.get(operation);
            for (int i = 0; i < size; i++) {
                met[i] = vector[i] + change[i];
            }
            if (operation < applied) {
                matrix(composition, operation)
                        .apply(
                                operation < composition.series.terms() ? 0 : 1,
                                scale(composition, operation),
                                met,
                                change);
            }
        }
    }

    /** Writes the tangents of the change, given those of the vector. */
    void tangent(Composition composition, double[] vector, double[] block, int count, double[] change) {
        follow(composition, vector, scratch, composition.operations() - 1);
        int length = size * count;
        moved = Blocks.atLeast(moved, length);
        Arrays.fill(change, 0, length, 0);
        for (int operation = 0; operation < composition.operations(); operation++) {
            for (int i = 0; i < length; i++) {
                moved[i] = block[i] + change[i];
            }
            if (operation < composition.series.terms()) {
                Arrays.fill(change, 0, length, 0);
            }
            matrix(composition, operation)
                    .addTangent(scale(composition, operation), trail.get(operation), moved, count, change);
        }
    }

    /** Adds the derivative of the weighted change with respect to the vector; the matrices gather their own. */
    void adjoint(Composition composition, double[] vector, double[] changeWeights, double[] result) {
        follow(composition, vector, scratch, composition.operations() - 1);
        System.arraycopy(changeWeights, 0, weights, 0, size);
        for (int operation = composition.operations() - 1; operation >= 0; operation--) {
            matrix(composition, operation)
                    .adjoint(scale(composition, operation), trail.get(operation), weights, scratch);
            for (int i = 0; i < size; i++) {
                result[i] += scratch[i];
                weights[i] = operation < composition.series.terms() ? scratch[i] : weights[i] + scratch[i];
            }
        }
    }

    private DifferentiableMatrix matrix(Composition composition, int operation) {
        return operation < composition.series.terms()
                ? generator
                : composition.tables.get(operation - composition.series.terms());
    }

    private static double scale(Composition composition, int operation) {
        return operation < composition.series.terms() ? composition.series.factor(operation) : 1;
    }
}
