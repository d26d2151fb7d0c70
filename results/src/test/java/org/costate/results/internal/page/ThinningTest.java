package org.costate.results.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThinningTest {
    @Test
    void keepsEveryRowOfAShortSeries() {
        assertThat(Thinning.rows(new double[] {0, 1, 1}, List.of(new double[3]), 3))
                .containsExactly(0, 1, 2);
    }

    @Test
    void keepsPeaksTroughsGapsAndEndsWithinItsBudget() {
        Random random = new Random(1);
        for (int trial = 0; trial < 30; trial++) {
            int count = 20_000 + random.nextInt(20_000);
            double[] x = new double[count];
            for (int row = 1; row < count; row++) {
                // Repeated instants, steady ones, and long pauses.
                x[row] = x[row - 1] + trial % 3 * (random.nextInt(50) == 0 ? 500 * random.nextDouble() : 1);
            }
            double[] first = random.doubles(count).toArray();
            double[] second = random.doubles(count).toArray();
            int[] marked = IntStream.range(0, 9)
                    .map(part -> part * 2000 + random.nextInt(1000))
                    .toArray();
            for (int part = 0; part < marked.length; part++) {
                (part % 2 == 0 ? first : second)[marked[part]] = new double[] {2, -2, Double.NaN}[part % 3];
            }
            int most = 1000 + random.nextInt(2000);

            int[] kept = Thinning.rows(x, List.of(first, second), most);

            assertThat(kept).contains(marked).startsWith(0).endsWith(count - 1).isSorted();
            assertThat(kept.length).isBetween(most / 5, most);
        }
    }

    @Test
    void keepsTheSparsePartOfASeriesThatEndsInABurst() {
        double[] x = new double[100_000];
        Arrays.setAll(x, row -> row < 20 ? row : 20 + row * 1e-6);
        assertThat(Thinning.rows(x, List.of(x), 1000))
                .contains(IntStream.range(0, 20).toArray());
    }
}
