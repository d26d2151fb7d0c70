package org.costate.ode.internal.scheme;

import java.util.Arrays;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.tableau.StepEquation;
import org.costate.ode.internal.tableau.StepVector;
import org.costate.ode.internal.tableau.StepVector.Role;

/** An array for each vector of a step. As tangents, they hold the same number of consecutive elements for each state. */
final class StepArrays {
    private static final double[] EMPTY = {};

    private final double[][] arrays;
    private final int size;
    private int length;

    /** The terms of one sum: at most a value and a tangent for each stage and each coefficient, and the end. */
    private final double[] weights;

    private final double[][] sources;
    private double[] zeros = EMPTY;

    StepArrays(int stages, int size) {
        this.size = size;
        length = size;
        arrays = new double[StepVector.ROLES * Math.max(stages, ContinuousOutput.COEFFICIENTS)][];
        Arrays.fill(arrays, EMPTY);
        weights = new double[2 * (stages + ContinuousOutput.COEFFICIENTS + 1)];
        sources = new double[weights.length][];
    }

    /** Sets how many numbers the arrays hold for each state from here on. */
    void setWidth(int width) {
        length = size * width;
    }

    /** Returns a vector's array, which is made when it is first asked for. */
    double[] get(Role role, int index) {
        return get(StepVector.number(role, index));
    }

    private double[] get(int place) {
        double[] array = arrays[place];
        return array.length >= length ? array : allocate(place);
    }

    private double[] allocate(int place) {
        arrays[place] = new double[length];
        return arrays[place];
    }

    double[] get(StepVector vector) {
        return get(vector.role(), vector.index());
    }

    /** Lets a caller's array, or that of another vector, stand for a vector. */
    void bind(Role role, int index, double[] array) {
        arrays[StepVector.number(role, index)] = array;
    }

    /**
     * Sets the target of an equation to the sum of its known terms. It may share its array with the first of them.
     *
     * @param values the step's values, which terms with the tangent of h read
     */
    void combine(StepEquation equation, double h, double hTangent, StepArrays values) {
        double[] target = get(equation.target());
        StepEquation.Factor[] factors = equation.packed().factors();
        double[] given = equation.packed().weights();
        int[] vectors = equation.packed().vectors();
        boolean startsPlain = given.length > 0 && given[0] == 1 && factors[0] == StepEquation.Factor.ONE;
        int count = 0;
        for (int i = startsPlain ? 1 : 0; i < given.length; i++) {
            boolean readsValue = factors[i] == StepEquation.Factor.LENGTH_TANGENT;
            double weight = given[i] * (readsValue ? hTangent : factors[i] == StepEquation.Factor.ONE ? 1 : h);
            if (weight != 0) {
                weights[count] = weight;
                sources[count++] = (readsValue ? values : this).get(vectors[i]);
            }
        }
        if (zeros.length < length && !startsPlain) {
            zeros = new double[length];
        }
        Blocks.combine(target, startsPlain ? get(vectors[0]) : zeros, weights, sources, count, length);
    }
}
