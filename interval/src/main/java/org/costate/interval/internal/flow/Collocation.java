package org.costate.interval.internal.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.interval.internal.taylor.TimeMonomials;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * Finds curves that nearly solve the equations through one step, as polynomials in time and in the uncertain quantities.
 * They meet the equations at Chebyshev-Radau nodes, which include the step's end, so a fast mode is damped however long
 * the step is. Newton's method keeps one Jacobian for all values of the quantities. Nothing here bears on truth.
 */
final class Collocation {
    /**
     * The highest degree in time, with and without other variables. Curves of a higher degree have large coefficients that
     * cancel, and cutting those off in products unsettles the others.
     */
    private static final int HIGHEST_DEGREE = 6;

    private static final int HIGHEST_DEGREE_ALONE = 9;

    private final TimeMonomials monomials;
    private final int size;
    private final boolean[] held;

    /** By the degree in time: the powers of each node, and the factors of Newton's matrix. */
    private final double[][][] nodePowers;

    private final List<LinearSolverDense<DMatrixRMaj>> solvers = new ArrayList<>();
    private final int lowestDegree;
    final int highestDegree;

    /** The coefficients of each state. */
    final double[][] curves;

    Collocation(TimeMonomials monomials, boolean[] held) {
        this.monomials = monomials;
        this.size = held.length;
        this.held = held;
        this.curves = new double[size][monomials.all().size()];
        this.highestDegree =
                Math.min(monomials.degree(0), monomials.others() == 1 ? HIGHEST_DEGREE_ALONE : HIGHEST_DEGREE);
        this.lowestDegree = Math.min(highestDegree, monomials.degree(monomials.others() - 1));
        this.nodePowers = new double[highestDegree + 1][][];
        for (int degree = lowestDegree; degree < nodePowers.length; degree++) {
            nodePowers[degree] = new double[degree][monomials.degree(0) + 1];
            for (int node = 0; node < degree; node++) {
                double time = Math.cos(2 * Math.PI * node / (2 * degree - 1));
                Arrays.setAll(nodePowers[degree][node], power -> Math.pow(time, power));
            }
            solvers.add(LinearSolverFactory_DDRM.lu(degree * size));
        }
    }

    /** Begins with curves that stay at the polynomials of a set. */
    void startAt(StateSet set) {
        for (int state = 0; state < size; state++) {
            Arrays.fill(curves[state], 0);
            for (int monomial = 0; monomial < monomials.others(); monomial++) {
                curves[state][monomials.number(monomial, 0)] =
                        set.algebra.coefficient(set.polynomials + state, monomial);
            }
        }
    }

    /** Takes the Jacobian of the rates, for a step of twice a length, and tells whether Newton's matrices are regular. */
    boolean factorize(DMatrixRMaj jacobian, double halfStep) {
        boolean regular = true;
        for (int degree = lowestDegree; regular && degree < nodePowers.length; degree++) {
            DMatrixRMaj matrix = new DMatrixRMaj(degree * size, degree * size);
            for (int row = 0; row < matrix.numRows; row++) {
                double[] powers = nodePowers[degree][row / size];
                for (int column = 0; column < matrix.numCols; column++) {
                    // A correction is made of τᵏ - (-1)ᵏ, which leave the start where it is.
                    int k = 1 + column / size;
                    double slope = row % size == column % size ? k * powers[k - 1] : 0;
                    matrix.unsafe_set(
                            row,
                            column,
                            slope - halfStep * jacobian.get(row % size, column % size) * (powers[k] - atStart(k)));
                }
            }
            regular = solvers.get(degree - lowestDegree).setA(matrix);
        }
        return regular;
    }

    private static int atStart(int power) {
        return power % 2 == 0 ? 1 : -1;
    }

    /** Takes a step of Newton's method, given the slot of the first state's defect. Returns how far each curve moved. */
    double[] correct(ModelAlgebra algebra, int defects) {
        double[] moved = new double[size];
        for (int monomial = 0; monomial < monomials.others(); monomial++) {
            int degree = Math.min(highestDegree, monomials.degree(monomial));
            DMatrixRMaj atNodes = new DMatrixRMaj(degree * size, 1);
            for (int row = 0; row < atNodes.numRows; row++) {
                for (int k = 0; k <= monomials.degree(monomial); k++) {
                    atNodes.data[row] += nodePowers[degree][row / size][k]
                            * algebra.coefficient(defects + row % size, monomials.number(monomial, k));
                }
            }
            DMatrixRMaj change = atNodes.createLike();
            solvers.get(degree - lowestDegree).solve(atNodes, change);
            for (int row = 0; row < change.numRows; row++) {
                int state = row % size;
                int k = 1 + row / size;
                double amount = held[state] ? 0 : change.data[row];
                curves[state][monomials.number(monomial, k)] += amount;
                curves[state][monomials.number(monomial, 0)] -= amount * atStart(k);
                moved[state] += Math.abs(amount);
            }
        }
        return moved;
    }
}
