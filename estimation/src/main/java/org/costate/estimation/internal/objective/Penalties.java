package org.costate.estimation.internal.objective;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The penalties as rows L·a − b of a least-squares problem. A row touches at most three neighbouring knots. */
public final class Penalties implements CostTerm {
    /** The most knots in one row. */
    public static final int WIDTH = 3;

    private record Stencil(int first, double[] coefficients, double target) {}

    private final List<Stencil> rows = new ArrayList<>();

    private final int offset;

    /** Creates the rows, which begin at an offset among those of the whole cost. */
    public Penalties(List<PenaltyTerm> terms, int offset) {
        this.offset = offset;
        for (PenaltyTerm term : terms) {
            double[] times = term.grid().times();
            int span = term.order() == 2 ? 2 : 1;
            for (int knot = 0; knot + span < times.length; knot++) {
                addRows(term, knot);
            }
        }
    }

    private void addRows(PenaltyTerm term, int knot) {
        double[] times = term.grid().times();
        int first = term.grid().firstUnknown() + knot;
        double gap = times[knot + 1] - times[knot];
        if (term.order() == 0) {
            // The integral of a squared line is exactly gap × (mean² + rise²/12).
            double root = Math.sqrt(term.weight() * gap);
            double start = term.grid().declaration().slot().parameter().start();
            rows.add(new Stencil(first, new double[] {root / 2, root / 2}, root * start));
            rows.add(new Stencil(first, new double[] {-root / Math.sqrt(12), root / Math.sqrt(12)}, 0));
        } else if (term.order() == 1) {
            double root = Math.sqrt(term.weight() / gap);
            rows.add(new Stencil(first, new double[] {-root, root}, 0));
        } else {
            double next = times[knot + 2] - times[knot + 1];
            double root = Math.sqrt(2 * term.weight() / (gap + next));
            rows.add(new Stencil(first, new double[] {root / gap, -root / gap - root / next, root / next}, 0));
        }
    }

    public int size() {
        return rows.size();
    }

    @Override
    public double evaluate(double[] parameters, double[] rho) {
        multiply(parameters, rho, offset);
        for (int i = 0; i < rows.size(); i++) {
            rho[offset + i] -= rows.get(i).target();
        }
        return Vectors.dot(rho, rho, offset, offset + rows.size()) / 2;
    }

    @Override
    public void multiply(Variation change) {
        multiply(change.parameters(), change.residuals(), offset);
    }

    /** Returns ‖L·v‖², where v has an entry for each parameter. */
    public double curvature(double[] direction) {
        double[] product = new double[rows.size()];
        multiply(direction, product, 0);
        return Vectors.dot(product, product);
    }

    private void multiply(double[] direction, double[] result, int from) {
        for (int i = 0; i < rows.size(); i++) {
            Stencil row = rows.get(i);
            double sum = 0;
            for (int k = 0; k < row.coefficients().length; k++) {
                sum += row.coefficients()[k] * direction[row.first() + k];
            }
            result[from + i] = sum;
        }
    }

    @Override
    public void addTransposed(double[] weights, Variation slopes) {
        double[] result = slopes.parameters();
        for (int i = 0; i < rows.size(); i++) {
            Stencil row = rows.get(i);
            for (int k = 0; k < row.coefficients().length; k++) {
                result[row.first() + k] += row.coefficients()[k] * weights[offset + i];
            }
        }
    }

    /** Returns LᵀL on the free unknowns: {@code bands[d][j]} is its entry in row j and column j − d. */
    double[][] bands(int[] free, int unknowns) {
        int[] position = new int[unknowns];
        Arrays.fill(position, -1);
        for (int j = 0; j < free.length; j++) {
            position[free[j]] = j;
        }
        double[][] bands = new double[WIDTH][free.length];
        for (Stencil row : rows) {
            for (int k = 0; k < row.coefficients().length; k++) {
                for (int m = 0; m <= k; m++) {
                    int later = position[row.first() + k];
                    int earlier = position[row.first() + m];
                    if (later >= 0 && earlier >= 0) {
                        bands[later - earlier][later] += row.coefficients()[k] * row.coefficients()[m];
                    }
                }
            }
        }
        return bands;
    }
}
