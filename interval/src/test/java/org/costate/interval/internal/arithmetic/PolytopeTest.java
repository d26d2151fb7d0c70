package org.costate.interval.internal.arithmetic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.costate.interval.Interval;
import org.junit.jupiter.api.Test;

class PolytopeTest {
    @Test
    void boundsAreThoseOfTheVertices() {
        Polytope diamond = new Polytope(2);
        diamond.cut(new double[] {1, 1}, Interval.of(-0.5, 0.5));
        diamond.cut(new double[] {1, -1}, Interval.of(0, 0.25));
        Interval range = diamond.range(new double[] {1, 0});
        assertThat(range.contains(Interval.of(-0.25, 0.375))).isTrue();
        assertThat(range.width()).isCloseTo(0.625, within(1e-13));
        diamond.cut(new double[] {1, 0}, Interval.of(0.4, 1));
        assertThat(diamond.range(new double[] {0, 1}).isEmpty()).isTrue();
    }

    @Test
    void aPointOnAllFacesIsNeverLostHoweverManyThereAre() {
        Random random = new Random(2);
        for (int trial = 0; trial < 40; trial++) {
            int dimension = 1 + random.nextInt(6);
            double[] point = random.doubles(dimension, -1, 1).toArray();
            Polytope polytope = new Polytope(dimension);
            for (int face = 0; face < 300; face++) {
                double[] slopes = random.doubles(dimension, -1, 1).toArray();
                Interval value = Interval.of(0);
                for (int i = 0; i < dimension; i++) {
                    value = value.add(Interval.of(slopes[i]).multiply(Interval.of(point[i])));
                }
                assertThat(polytope.range(slopes).intersects(value)).isTrue();
                polytope.cut(slopes, value.add(Interval.of(0, trial % 2 * random.nextDouble())));
            }
        }
    }
}
