package org.costate.ode.internal.scheme;

import java.util.Arrays;
import java.util.List;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.tableau.StepEquation;
import org.costate.ode.internal.tableau.StepEquation.Term;
import org.costate.ode.internal.tableau.StepVector;
import org.costate.ode.internal.tableau.StepVector.Role;

/** An array for each vector of a step. As tangents, they hold the same number of consecutive elements for each state. */
final class StepArrays {
    private static final double[] EMPTY = {};
    private static final int ROLES = Role.values().length;

    private final double[][] arrays;
    private final int size;
    private int length;

    StepArrays(int stages, int size) {
        this.size = size;
        length = size;
        arrays = new double[ROLES * Math.max(stages, ContinuousOutput.COEFFICIENTS)][];
        Arrays.fill(arrays, EMPTY);
    }

    /** Sets how many numbers the arrays hold for each state from here on. */
    void setWidth(int width) {
        length = size * width;
    }

    /** Returns a vector's array, which is made when it is first asked for. */
    double[] get(Role role, int index) {
        int place = index * ROLES + role.ordinal();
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
        arrays[index * ROLES + role.ordinal()] = array;
    }

    /**
     * Sets the target of an equation to the sum of its known terms. It may share its array with the first of them.
     *
     * @param values the step's values, which terms with the tangent of h read
     */
    void combine(StepEquation equation, double h, double hTangent, StepArrays values) {
        double[] target = get(equation.target());
        List<Term> terms = equation.known();
        // Two terms at a time, since the loops are bound by loads and stores.
        double[] waiting = EMPTY;
        double waitingWeight = 0;
        for (int i = begin(target, terms); i < terms.size(); i++) {
            Term term = terms.get(i);
            boolean readsValue = term.factor() == StepEquation.Factor.LENGTH_TANGENT;
            double weight = term.weight() * (readsValue ? hTangent : term.factor() == StepEquation.Factor.ONE ? 1 : h);
            double[] source = (readsValue ? values : this).get(term.vector());
            if (weight != 0 && waitingWeight != 0) {
                Blocks.addMultiples(target, waitingWeight, waiting, weight, source, length);
                waitingWeight = 0;
            } else if (weight != 0) {
                waiting = source;
                waitingWeight = weight;
            }
        }
        if (waitingWeight != 0) {
            Blocks.addMultiple(target, waitingWeight, waiting, length);
        }
    }

    /** Starts a sum from its first term if that needs no arithmetic, else from zero. Returns how many terms it took. */
    private int begin(double[] target, List<Term> terms) {
        if (terms.isEmpty() || terms.get(0).weight() != 1 || terms.get(0).factor() != StepEquation.Factor.ONE) {
            Arrays.fill(target, 0, length, 0);
            return 0;
        }
        double[] first = get(terms.get(0).vector());
        if (first != target) {
            System.arraycopy(first, 0, target, 0, length);
        }
        return 1;
    }
}
