package org.costate.ode.internal.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;

/**
 * The matrices exp(2ᵏ h M) - I and their derivatives at one set of parameters, found in {@link DoubleDouble}s from the
 * formulas of M. It serves where the {@link Conditioning} is poor. Each rung is then rounded once, which does no harm,
 * for only squaring would magnify that.
 */
final class PreciseLadder {
    /** With a norm of hM up to 1/2, the series has then reached 32 digits, in its derivative and forcing too. */
    private static final int TERMS = 30;

    private static final int NO_SLOT = -1;

    private final LinearSystem system;
    private final double[] parameters;
    private final double length;
    private final int size;
    /** For each slot, the rungs so far. A row holds that of the matrix, followed by that of its derivative. */
    private final Map<Integer, List<DoubleDouble[][]>> ladders = new HashMap<>();

    /**
     * Creates a ladder.
     *
     * @param length the length h of the first rung
     */
    PreciseLadder(LinearSystem system, double[] parameters, double length) {
        this.system = system;
        this.parameters = parameters;
        this.length = length;
        size = system.size();
    }

    /** Writes the values of a rung. */
    void tabulate(int level, DifferentiableMatrix table) {
        System.arraycopy(entries(NO_SLOT, level), 0, table.values, 0, table.values.length);
        table.hasValues = true;
    }

    /** Writes the tangents of a rung. */
    void differentiate(int level, DifferentiableMatrix table, Directions directions) {
        Arrays.fill(table.tangents, 0);
        for (int slot : slots()) {
            double[] slopes = directions.columns()[slot] < 0 ? new double[0] : entries(slot, level);
            for (int entry = 0; entry < slopes.length; entry++) {
                directions.add(table.tangents, entry * directions.count(), slot, slopes[entry]);
            }
        }
    }

    /** Passes what a rung has gathered straight to the parameters. */
    void passBack(int level, DifferentiableMatrix table, double[] gradient) {
        for (int slot : slots()) {
            gradient[slot] += Blocks.dot(table.adjoints, entries(slot, level), table.adjoints.length);
        }
    }

    private int[] slots() {
        return Arrays.stream(system.coefficients().jacobian().columns())
                .distinct()
                .toArray();
    }

    /** Returns the entries of a rung, or of its derivative for a slot. */
    private double[] entries(int slot, int level) {
        List<DoubleDouble[][]> rungs = ladders.computeIfAbsent(slot, key -> new ArrayList<>());
        while (rungs.size() <= level) {
            rungs.add(rungs.isEmpty() ? series(generator(slot)) : twice(rungs.get(rungs.size() - 1)));
        }
        Sparsity pattern = system.transitionPattern();
        double[] entries = new double[pattern.columns().length];
        for (int row = 0; row < size; row++) {
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                entries[entry] = rungs.get(level)[row][(slot == NO_SLOT ? 0 : size) + pattern.columns()[entry]].high();
            }
        }
        return entries;
    }

    private DoubleDouble[][] generator(int slot) {
        DoubleDouble[][] matrix = zeros(slot == NO_SLOT ? size : 2 * size);
        DoubleDouble[] values = evaluate(system.coefficients().tape());
        SparseJacobian jacobian = slot == NO_SLOT ? null : system.coefficients().jacobian();
        DoubleDouble[] slopes = jacobian == null ? values : evaluate(jacobian.entries());
        Sparsity pattern = system.pattern();
        for (int row = 0; row < size; row++) {
            for (int entry = pattern.rowStarts()[row]; entry < pattern.rowStarts()[row + 1]; entry++) {
                matrix[row][pattern.columns()[entry]] = values[entry];
                int at = jacobian == null
                        ? -1
                        : Arrays.binarySearch(
                                jacobian.columns(), jacobian.rowStarts()[entry], jacobian.rowStarts()[entry + 1], slot);
                if (at >= 0) {
                    matrix[row][size + pattern.columns()[entry]] = slopes[at];
                }
            }
        }
        return matrix;
    }

    /** A function keeps its rounded value. That changes a rate by one rounding, and alike in each entry that holds it. */
    private DoubleDouble[] evaluate(Tape tape) {
        double[] rounded = tape.trace(parameters);
        DoubleDouble[] values = new DoubleDouble[rounded.length];
        for (int node = 0; node < values.length; node++) {
            int a = tape.operand(node, 0);
            int b = tape.operand(node, 1);
            DoubleDouble value =
                    switch (tape.operation(node)) {
                        case ADD -> values[a].plus(values[b]);
                        case SUBTRACT -> values[a].plus(values[b].negated());
                        case NEGATE -> values[a].negated();
                        case MULTIPLY, CHAIN -> values[a].times(values[b]);
                        case DIVIDE -> values[a].over(values[b]);
                        case SELECT -> values[rounded[a] == 1 ? b : tape.operand(node, 2)];
                        default -> DoubleDouble.of(rounded[node]);
                    };
            values[node] = Double.isFinite(value.high()) ? value : DoubleDouble.of(rounded[node]);
        }
        return Arrays.stream(tape.results()).mapToObj(node -> values[node]).toArray(DoubleDouble[]::new);
    }

    /** Horner's rule: E = (h/k) M (I + E), for k down to 1. */
    private DoubleDouble[][] series(DoubleDouble[][] generator) {
        DoubleDouble[][] sum = zeros(generator[0].length);
        for (int term = TERMS; term > 0; term--) {
            DoubleDouble factor = DoubleDouble.of(length).over(DoubleDouble.of(term));
            sum = product(generator, sum, 1);
            for (DoubleDouble[] row : sum) {
                Arrays.setAll(row, column -> row[column].times(factor));
            }
        }
        return sum;
    }

    private DoubleDouble[][] twice(DoubleDouble[][] rung) {
        return product(rung, rung, 2);
    }

    /** Returns A (c I + B), with its derivative by the product rule. */
    private DoubleDouble[][] product(DoubleDouble[][] a, DoubleDouble[][] b, double c) {
        int width = a[0].length;
        DoubleDouble[][] result = new DoubleDouble[size][width];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < width; column++) {
                result[row][column] = a[row][column].times(DoubleDouble.of(c));
            }
            for (int inner = 0; inner < width; inner++) {
                int shift = inner < size ? 0 : size;
                for (int column = shift; column < width && a[row][inner].high() != 0; column++) {
                    result[row][column] =
                            result[row][column].plus(a[row][inner].times(b[inner - shift][column - shift]));
                }
            }
        }
        return result;
    }

    private DoubleDouble[][] zeros(int width) {
        DoubleDouble[][] matrix = new DoubleDouble[size][width];
        Arrays.stream(matrix).forEach(row -> Arrays.fill(row, DoubleDouble.ZERO));
        return matrix;
    }
}
