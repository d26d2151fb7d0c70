package org.costate.ode.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.ode.internal.algebra.Blocks;

/**
 * Follows a {@link Recipe} for one vector, its tangents or its adjoint. It works on the change d of z, never on z plus
 * that change, so that the slow modes of a stiff model are not rounded away. A term of the series, by Horner's rule, is
 * d ← (δ/k) M (z + d), and a table T is d ← d + T (z + d).
 */
final class Propagator {
    private final Operator generator;
    private final int size;
    /** The vector z + d that each operation met. */
    private final List<double[]> trail = new ArrayList<>();

    private final double[] scratch;
    private final double[] weights;
    private double[] moved = {};

    Propagator(Operator generator) {
        this.generator = generator;
        size = generator.pattern.size();
        scratch = new double[size];
        weights = new double[size];
    }

    void change(Recipe recipe, double[] vector, double[] change) {
        follow(recipe, vector, change, recipe.operations());
    }

    private void follow(Recipe recipe, double[] vector, double[] change, int applied) {
        Arrays.fill(change, 0);
        for (int operation = 0; operation < recipe.operations(); operation++) {
            if (operation == trail.size()) {
                trail.add(new double[size]);
            }
            double[] met = trail.get(operation);
            for (int i = 0; i < size; i++) {
                met[i] = vector[i] + change[i];
            }
            if (operation < applied) {
                operator(recipe, operation)
                        .apply(operation < recipe.terms ? 0 : 1, scale(recipe, operation), met, change);
            }
        }
    }

    /** Writes the tangents of the change, given those of the vector. */
    void tangent(Recipe recipe, double[] vector, double[] block, int count, double[] change) {
        follow(recipe, vector, scratch, recipe.operations() - 1);
        int length = size * count;
        moved = Blocks.atLeast(moved, length);
        Arrays.fill(change, 0, length, 0);
        for (int operation = 0; operation < recipe.operations(); operation++) {
            for (int i = 0; i < length; i++) {
                moved[i] = block[i] + change[i];
            }
            if (operation < recipe.terms) {
                Arrays.fill(change, 0, length, 0);
            }
            operator(recipe, operation)
                    .addTangent(scale(recipe, operation), trail.get(operation), moved, count, change);
        }
    }

    /** Adds the derivative of the weighted change with respect to the vector; the operators gather their own. */
    void adjoint(Recipe recipe, double[] vector, double[] changeWeights, double[] result) {
        follow(recipe, vector, scratch, recipe.operations() - 1);
        System.arraycopy(changeWeights, 0, weights, 0, size);
        for (int operation = recipe.operations() - 1; operation >= 0; operation--) {
            operator(recipe, operation).adjoint(scale(recipe, operation), trail.get(operation), weights, scratch);
            for (int i = 0; i < size; i++) {
                result[i] += scratch[i];
                weights[i] = operation < recipe.terms ? scratch[i] : weights[i] + scratch[i];
            }
        }
    }

    private Operator operator(Recipe recipe, int operation) {
        return operation < recipe.terms ? generator : recipe.tables.get(operation - recipe.terms);
    }

    private static double scale(Recipe recipe, int operation) {
        return operation < recipe.terms ? recipe.remainder / (recipe.terms - operation) : 1;
    }
}
