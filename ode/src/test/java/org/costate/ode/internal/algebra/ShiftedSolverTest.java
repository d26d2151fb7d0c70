package org.costate.ode.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.SparseJacobian;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShiftedSolverTest {
    private static final double C = 0.5;

    /** The columns of each row of a Jacobian, with their values. A column past the states is a parameter's. */
    private record Matrix(List<TreeMap<Integer, Double>> rows, MassMatrix mass) {
        ShiftedSolver newSolver() {
            int[] starts = new int[rows.size() + 1];
            Arrays.setAll(
                    starts,
                    row -> row == 0 ? 0 : starts[row - 1] + rows.get(row - 1).size());
            int[] columns = rows.stream()
                    .flatMap(row -> row.keySet().stream())
                    .mapToInt(i -> i)
                    .toArray();
            return new ShiftedSolver(
                    new EliminationPlan(new SparseJacobian(new Graph().tape(), starts, columns), mass));
        }

        double[] entries() {
            return rows.stream()
                    .flatMap(row -> row.values().stream())
                    .mapToDouble(x -> x)
                    .toArray();
        }

        /** Multiplies by the matrix that the solver is to invert, straight from its definition. */
        double[] times(double[] vector, boolean transposed) {
            double[] product = vector.clone();
            mass.multiply(product, 1);
            for (int i = 0; i < rows.size(); i++) {
                for (Map.Entry<Integer, Double> entry :
                        rows.get(i).headMap(rows.size()).entrySet()) {
                    int j = entry.getKey();
                    product[transposed ? j : i] -=
                            (mass.isAlgebraic(j) ? 1 : C) * entry.getValue() * vector[transposed ? i : j];
                }
            }
            return product;
        }
    }

    /** Row i is dominated by the entry in the column that a permutation gives it, so that the matrix is regular. */
    private static Matrix random(Random random, boolean needsPivoting, boolean algebraic) {
        int size = 1 + random.nextInt(30);
        List<Integer> dominant = IntStream.range(0, size).boxed().collect(Collectors.toList());
        if (needsPivoting) {
            Collections.shuffle(dominant, random);
        }
        MassMatrix mass = new MassMatrix(IntStream.range(0, size)
                .filter(i -> algebraic && random.nextBoolean())
                .toArray());
        List<TreeMap<Integer, Double>> rows = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            TreeMap<Integer, Double> row = new TreeMap<>();
            random.ints(random.nextInt(5), 0, size + 2).forEach(column -> row.put(column, random.nextDouble(-1, 1)));
            // This makes the diagonal of the matrix exactly zero, unless it is the dominant entry.
            row.put(i, mass.isAlgebraic(i) ? 0 : 1 / C);
            row.put(dominant.get(i), -10.0);
            rows.add(row);
        }
        return new Matrix(rows, mass);
    }

    @ParameterizedTest
    @CsvSource({"false,false", "true,false", "false,true", "true,true"})
    void solvesRandomSystemsAndTheirTransposes(boolean needsPivoting, boolean algebraic) {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            assertSolves(random(random, needsPivoting, algebraic), random);
        }
    }

    private static void assertSolves(Matrix matrix, Random random) {
        int size = matrix.rows().size();
        ShiftedSolver solver = matrix.newSolver();
        solver.factorize(matrix.entries(), 3);
        solver.solveTransposed(new double[size]);
        assertThat(solver.factorize(matrix.entries(), C)).isTrue();
        double[] expected = random.doubles(size, -1, 1).toArray();

        double[] direct = matrix.times(expected, false);
        double[] block = IntStream.range(0, 3 * size)
                .mapToDouble(i -> direct[i / 3] * (i % 3 - 0.5))
                .toArray();
        double[] transposed = matrix.times(expected, true);
        solver.solve(direct, 1);
        solver.solve(block, 3);
        solver.solveTransposed(transposed);

        assertThat(direct).containsExactly(expected, within(1e-9));
        assertThat(transposed).containsExactly(expected, within(1e-9));
        assertThat(block)
                .containsExactly(
                        IntStream.range(0, 3 * size)
                                .mapToDouble(i -> expected[i / 3] * (i % 3 - 0.5))
                                .toArray(),
                        within(1e-9));
    }

    /** The hub is state 0. The first leaf has a pivot of zero, and every leaf weighs more in the hub's row than in its own. */
    private static Matrix hub(int leaves) {
        List<TreeMap<Integer, Double>> rows = new ArrayList<>(List.of(new TreeMap<>(Map.of(0, -5.0 * leaves))));
        for (int leaf = 1; leaf <= leaves; leaf++) {
            rows.get(0).put(leaf, 20.0);
            rows.add(new TreeMap<>(Map.of(0, 10.0, leaf, leaf == 1 ? 1 / C : -1.0 - leaf % 7)));
        }
        return new Matrix(rows, new MassMatrix(new int[0]));
    }

    @Test
    void pivotingKeepsTheFactorsOfAHubSparse() {
        Matrix hub = hub(1200);
        assertSolves(hub, new Random(0));
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        ShiftedSolver solver = hub.newSolver();
        long before = threads.getCurrentThreadAllocatedBytes();
        solver.factorize(hub.entries(), C);
        solver.solveTransposed(new double[1201]);
        // Full factors would take 17 MB each way.
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(3_000_000);
    }

    @Test
    void equationsThatDifferOnlyByRoundingAreSingular() {
        Matrix twice = new Matrix(
                List.of(new TreeMap<>(Map.of(0, 1.0, 1, 3.0)), new TreeMap<>(Map.of(0, 0.1, 1, 0.3))),
                new MassMatrix(new int[] {0, 1}));
        assertThat(twice.newSolver().factorize(twice.entries(), C)).isFalse();
    }
}
