package org.costate.ode.internal.linear;

import java.util.Arrays;
import org.costate.tape.internal.graph.Arithmetic;

/** A sparse matrix whose entries depend on the parameters: M itself, or exp(hM) - I for some h. */
final class DifferentiableMatrix {
    final Sparsity pattern;
    final double[] values;
    /** What the adjoint sweep has gathered for each entry. */
    final double[] adjoints;
    /** A block of tangents for each entry. */
    double[] tangents = {};

    /** How a table is made from other matrices; M has none. */
    final Composition composition = new Composition();

    boolean hasValues;
    boolean hasTangents;
    boolean hasAdjoints;

    DifferentiableMatrix(Sparsity pattern) {
        this.pattern = pattern;
        values = new double[pattern.columns().length];
        adjoints = new double[values.length];
    }

    /** Sets the result to a multiple of itself plus a multiple of this matrix times a vector. */
    void apply(double keep, double scale, double[] vector, double[] result) {
        int[] starts = pattern.rowStarts();
        int[] columns = pattern.columns();
        for (int row = 0; row < result.length; row++) {
            double sum = 0;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                sum += values[entry] * vector[columns[entry]];
            }
            result[row] = keep * result[row] + scale * sum;
        }
    }

    /** Adds the tangent of a multiple of this matrix times a vector. */
    void addTangent(double scale, double[] vector, double[] block, int count, double[] result) {
        int[] starts = pattern.rowStarts();
        int[] columns = pattern.columns();
        for (int row = 0; row < vector.length; row++) {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                double value = scale * values[entry];
                double element = scale * vector[columns[entry]];
                int from = columns[entry] * count;
                for (int direction = 0; direction < count; direction++) {
                    result[row * count + direction] +=
                            value * block[from + direction] + element * tangents[entry * count + direction];
                }
            }
        }
    }

    /** Writes the weighted derivative of a multiple of this matrix times a vector, and gathers that of the entries. */
    void adjoint(double scale, double[] vector, double[] weights, double[] result) {
        int[] starts = pattern.rowStarts();
        int[] columns = pattern.columns();
        Arrays.fill(result, 0);
        for (int row = 0; row < weights.length; row++) {
            double weight = scale * weights[row];
            for (int entry = starts[row]; weight != 0 && entry < starts[row + 1]; entry++) {
                result[columns[entry]] += Arithmetic.chain(weight, values[entry]);
                adjoints[entry] += Arithmetic.chain(weight, vector[columns[entry]]);
            }
        }
        hasAdjoints = true;
    }
}
