package org.costate.results.internal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RasterTest {
    private static boolean holds(List<double[]> boxes, double x, double y) {
        return boxes.stream().anyMatch(box -> box[0] <= x && x <= box[1] && box[2] <= y && y <= box[3]);
    }

    @Test
    void coversEveryBoxHoweverSmallOrLarge() {
        Random random = new Random(2);
        List<double[]> boxes = new ArrayList<>(List.of(new double[] {5, Double.POSITIVE_INFINITY, 0, 0}));
        for (int i = 0; i < 300; i++) {
            double x = random.nextGaussian();
            double y = 1e-9 * random.nextGaussian();
            double size = Math.pow(10, -1 - 8 * random.nextDouble());
            boxes.add(new double[] {x, x + size, y, y + 1e-9 * size});
        }
        List<double[]> cover = Raster.around(List.of(boxes)).covering(List.of(boxes));
        assertThat(boxes).allMatch(box -> holds(cover, box[0], box[2]) && holds(cover, box[1], box[3]));
        assertThat(holds(cover, 4.9, 1e-9)).isFalse();
    }

    @Test
    void turnsADiscOfTinyBoxesIntoRowsOfTheSameArea() {
        List<double[]> boxes = new ArrayList<>();
        for (int i = -300; i < 300; i++) {
            for (int j = -300; j < 300; j++) {
                if (Math.hypot(i + 0.5, j + 0.5) < 300) {
                    boxes.add(new double[] {i / 300.0, (i + 1) / 300.0, j / 300.0, (j + 1) / 300.0});
                }
            }
        }
        List<double[]> rows = Raster.around(List.of(boxes)).sampling(boxes);
        assertThat(rows).hasSize(500);
        assertThat(rows.stream()
                        .mapToDouble(row -> (row[1] - row[0]) * (row[3] - row[2]))
                        .sum())
                .isCloseTo(Math.PI, withinPercentage(0.1));
    }
}
