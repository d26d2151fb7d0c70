package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;

class ImageSpTest {
    private static final Model SECTOR = Formulas.compile(
            "parameter r in [1, 2]\nparameter angle in [0, pi/2]\nreport x = r*cos(angle)\nreport y = r*sin(angle)");

    private static void assertCoversTheSector(Paving paving) {
        Random random = new Random(10);
        for (int sample = 0; sample < 200; sample++) {
            double radius = 1 + random.nextDouble();
            double angle = Math.PI / 2 * random.nextDouble();
            assertThat(paving.mayContain(radius * Math.cos(angle), radius * Math.sin(angle)))
                    .isTrue();
        }
    }

    @Test
    void theCoverIsCloseToTheImageOnAnyNumberOfThreads() {
        Image image = new ImageSp().withLimits(Limits.defaults().withThreads(1)).image(SECTOR);
        assertCoversTheSector(image.paving());
        assertThat(image.paving().outerVolume()).isBetween(0.75 * Math.PI, 2.45);
        assertThat(new ImageSp().withLimits(Limits.defaults().withThreads(3)).image(SECTOR))
                .isEqualTo(image);
    }

    @Test
    void aStoppedCoverStillCovers() {
        for (int patience : new int[] {0, 500, 33_000}) {
            AtomicInteger asked = new AtomicInteger();
            Limits limits = Limits.defaults().withCancellation(() -> asked.incrementAndGet() > patience);
            Image image = new ImageSp().withLimits(limits).image(SECTOR);
            assertThat(image.outcome()).isEqualTo(Outcome.STOPPED);
            assertCoversTheSector(image.paving());
        }
    }

    @Test
    void theImageOfAFoundSetKeepsItsShape() {
        Model model = Formulas.compile(
                "parameter a in [-2, 2]\nparameter b in [-2, 2]\nobserve y = a^2 + b^2: within 0.5\nreport distance = sqrt(a^2 + b^2)");
        Paving ring = new Sivia()
                .invert(model, Dataset.of(Map.of("y", new double[] {1.5})))
                .paving();
        Interval distance =
                new ImageSp().image(model, ring).paving().outerHull().side("distance");
        assertThat(distance.contains(Interval.of(1, Math.sqrt(2)))).isTrue();
        assertThat(distance.width()).isLessThan(0.52);
    }

    @Test
    void polesGiveUnboundedBoxesAndUndefinedPointsNone() {
        Paving pole = new ImageSp()
                .image(Formulas.compile("parameter a in [-1, 1]\nreport y = 1/a"))
                .paving();
        assertThat(pole.mayContain(1e300) && pole.mayContain(-1) && !pole.mayContain(0))
                .isTrue();
        assertThat(new ImageSp()
                        .image(Formulas.compile("parameter a in [-2, -1]\nreport y = log(a)"))
                        .paving()
                        .outer())
                .isEmpty();
    }
}
