package org.costate.solvers.internal.nuts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class ChainTest {
    private static final double[][] UNIT = {{1, 0}, {0, 1}};

    /** x is normal with an sd of 100, and y is normal around x with an sd of 0.01. Its approximation may be shifted. */
    private record Ridge(double shift) implements LogDensity {
        @Override
        public double value(double[] at) {
            return new Ridge(0).approximate(at, new double[2]);
        }

        @Override
        public double approximate(double[] at, double[] gradient) {
            double along = (at[0] - shift) / 100;
            double across = (at[1] - at[0]) / 0.01;
            gradient[0] = -along / 100 + across / 0.01;
            gradient[1] = -across / 0.01;
            return -(along * along + across * across) / 2;
        }

        @Override
        public boolean isRough() {
            return shift != 0;
        }
    }

    private static Chain run(LogDensity density, int draws) {
        Chain chain = new Chain(density, new Metric(UNIT, UNIT), new double[2], new SplittableRandom(1), 500, 0.8);
        while (chain.draws().size() < draws) {
            chain.advance();
        }
        return chain;
    }

    private static double mean(Chain chain, ToDoubleFunction<Draw> of) {
        return chain.draws().stream().mapToDouble(of).average().orElseThrow();
    }

    @Test
    void aMetricThatIsWrongByTenThousandIsLearnt() {
        Chain chain = run(new Ridge(0), 20_000);

        assertEquals(1e4, chain.metric().covariance(0, 1), 2e3);
        assertTrue(mean(chain, Draw::leaps) < 6);
        assertEquals(0, mean(chain, draw -> draw.position()[0]), 3);
        assertEquals(1e4, mean(chain, draw -> Math.pow(draw.position()[0], 2)), 400);
        assertEquals(1e-4, mean(chain, draw -> Math.pow(draw.position()[1] - draw.position()[0], 2)), 4e-6);
    }

    @Test
    void drawsComeFromTheTrueDensityThoughTrajectoriesFollowAnother() {
        Chain chain = run(new Ridge(50), 20_000);

        assertEquals(0, mean(chain, draw -> draw.position()[0]), 5);
        assertEquals(1e4, mean(chain, draw -> Math.pow(draw.position()[0], 2)), 700);
    }

    @Test
    void theNeckOfAFunnelMakesTrajectoriesDiverge() {
        LogDensity funnel = new LogDensity() {
            @Override
            public double value(double[] at) {
                return approximate(at, new double[2]);
            }

            @Override
            public double approximate(double[] at, double[] gradient) {
                double precision = Math.exp(-2 * at[0]);
                gradient[0] = -at[0] / 9 - 1 + at[1] * at[1] * precision;
                gradient[1] = -at[1] * precision;
                return -at[0] * at[0] / 18 - at[0] - at[1] * at[1] * precision / 2;
            }
        };

        assertTrue(mean(run(funnel, 2000), draw -> draw.ending() == Draw.Ending.DIVERGENCE ? 1 : 0) > 0.01);
    }
}
