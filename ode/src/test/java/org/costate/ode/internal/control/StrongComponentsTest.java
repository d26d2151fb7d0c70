package org.costate.ode.internal.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.SparseJacobian;
import org.junit.jupiter.api.Test;

class StrongComponentsTest {
    private static final int SIZE = 12;

    @Test
    void twoStatesShareAGroupIfEachReachesTheOther() {
        Random random = new Random(1);
        for (int trial = 0; trial < 200; trial++) {
            // The last two columns are parameters.
            int[][] rows = new int[SIZE][];
            Arrays.setAll(
                    rows,
                    row -> random.ints(random.nextInt(4), 0, SIZE + 2)
                            .sorted()
                            .distinct()
                            .toArray());
            int[] starts = new int[SIZE + 1];
            IntStream.range(0, SIZE).forEach(row -> starts[row + 1] = starts[row] + rows[row].length);
            int[] columns = Arrays.stream(rows).flatMapToInt(Arrays::stream).toArray();
            int[] components = StrongComponents.of(new SparseJacobian(new Graph().tape(), starts, columns));
            boolean[][] reaches = closure(rows);
            for (int i = 0; i < SIZE; i++) {
                for (int j = 0; j < i; j++) {
                    assertThat(components[i] == components[j]).isEqualTo(reaches[i][j] && reaches[j][i]);
                }
            }
        }
    }

    /** Warshall's algorithm. */
    private static boolean[][] closure(int[][] rows) {
        boolean[][] reaches = new boolean[SIZE][SIZE + 2];
        IntStream.range(0, SIZE)
                .forEach(row -> Arrays.stream(rows[row]).forEach(column -> reaches[row][column] = true));
        for (int via = 0; via < SIZE; via++) {
            for (boolean[] row : reaches) {
                for (int column = 0; column < SIZE; column++) {
                    row[column] |= row[via] && reaches[via][column];
                }
            }
        }
        return reaches;
    }
}
