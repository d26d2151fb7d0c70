package org.costate.ode.internal.algebra;

import java.util.Arrays;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Operation;

/**
 * The work of a {@link ShiftedSolver}, written out as nodes of a graph. Where that one would have to pivot, the
 * solutions here are NaN.
 */
public final class UnrolledFactors {
    private final Graph graph;
    private final EliminationPlan plan;

    /** L below the diagonal, the reciprocals of the pivots on it, and U above. */
    private final int[] factors;

    /** Takes the nodes of factors that are known. */
    UnrolledFactors(Graph graph, EliminationPlan plan, int[] factors) {
        this.graph = graph;
        this.plan = plan;
        this.factors = factors;
    }

    /** Factorizes I - cJ, given the nodes of the Jacobian's entries and of c. */
    public static UnrolledFactors of(Graph graph, EliminationPlan plan, int[] entries, int c) {
        int[] matrix = new int[plan.entries()];
        Arrays.fill(matrix, graph.zero());
        for (int entry = 0; entry < entries.length; entry++) {
            if (plan.places[entry] >= 0) {
                matrix[plan.places[entry]] = graph.negate(graph.multiply(c, entries[entry]));
            }
        }
        UnrolledFactors factors = new UnrolledFactors(graph, plan, matrix);
        for (int row = 0; row < plan.size; row++) {
            factors.eliminate(row);
        }
        return factors;
    }

    int[] nodes() {
        return factors.clone();
    }

    private void eliminate(int row) {
        int diagonal = plan.diagonals[row];
        factors[diagonal] = graph.add(graph.one(), factors[diagonal]);
        for (int entry = plan.rowStarts[row]; entry < diagonal; entry++) {
            int above = plan.columns[entry];
            factors[entry] = graph.multiply(factors[entry], factors[plan.diagonals[above]]);
            for (int source = plan.diagonals[above] + 1; source < plan.rowStarts[above + 1]; source++) {
                int target = Arrays.binarySearch(plan.columns, entry, plan.rowStarts[row + 1], plan.columns[source]);
                factors[target] = graph.subtract(factors[target], graph.multiply(factors[entry], factors[source]));
            }
        }
        int pivot = factors[diagonal];
        int isLarge = graph.apply(
                Operation.LESS_OR_EQUAL,
                graph.constant(ShiftedSolver.SMALLEST_PIVOT),
                graph.apply(Operation.ABS, pivot));
        factors[diagonal] = graph.select(isLarge, graph.divide(graph.one(), pivot), graph.constant(Double.NaN));
    }

    /** Returns the nodes of x in (I - cJ) x = b. */
    public int[] solve(int[] right) {
        int[] vector = right.clone();
        for (int row = 0; row < plan.size; row++) {
            gather(vector, row, plan.rowStarts[row], plan.diagonals[row]);
        }
        for (int row = plan.size - 1; row >= 0; row--) {
            gather(vector, row, plan.diagonals[row] + 1, plan.rowStarts[row + 1]);
            divideByPivot(vector, row);
        }
        return vector;
    }

    /** Returns the nodes of x in (I - cJ)ᵀ x = b. */
    public int[] solveTransposed(int[] right) {
        int[] vector = right.clone();
        for (int row = 0; row < plan.size; row++) {
            divideByPivot(vector, row);
            scatter(vector, row, plan.diagonals[row] + 1, plan.rowStarts[row + 1]);
        }
        for (int row = plan.size - 1; row >= 0; row--) {
            scatter(vector, row, plan.rowStarts[row], plan.diagonals[row]);
        }
        return vector;
    }

    private void divideByPivot(int[] vector, int row) {
        vector[plan.order[row]] = graph.multiply(vector[plan.order[row]], factors[plan.diagonals[row]]);
    }

    private void gather(int[] vector, int row, int firstEntry, int endEntry) {
        for (int entry = firstEntry; entry < endEntry; entry++) {
            subtract(vector, row, entry, plan.columns[entry]);
        }
    }

    private void scatter(int[] vector, int row, int firstEntry, int endEntry) {
        for (int entry = firstEntry; entry < endEntry; entry++) {
            subtract(vector, plan.columns[entry], entry, row);
        }
    }

    private void subtract(int[] vector, int target, int entry, int source) {
        vector[plan.order[target]] =
                graph.subtract(vector[plan.order[target]], graph.multiply(factors[entry], vector[plan.order[source]]));
    }
}
