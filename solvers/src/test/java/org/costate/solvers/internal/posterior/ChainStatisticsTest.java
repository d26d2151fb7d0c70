package org.costate.solvers.internal.posterior;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.costate.solvers.Marginal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChainStatisticsTest {
    /** The figures are those of ArviZ 0.23.4 for the same autoregressions, which are rounded so that they have ties. */
    @ParameterizedTest
    @CsvSource({
        "500, 0.8, 0, 223.301618301, 506.075822523, 1.013026961951",
        "301, -0.5, 0, 3490.423968549, 1092.816449930, 1.001201225031",
        "200, 0.3, 1.0, 36.825784000, 148.803426626, 1.083692050875",
        "40, 0.99, 0, 6.583395938, 16.522508813, 1.996623437607"
    })
    void theDiagnosticsAreThoseOfArviz(int length, double memory, double shift, double bulk, double tail, double rHat) {
        double[][] chains = new double[4][length];
        long seed = 1;
        for (int c = 0; c < chains.length; c++) {
            double value = 0;
            for (int i = 0; i < length; i++) {
                seed = seed * 48271 % Integer.MAX_VALUE;
                value = memory * value + (double) seed / Integer.MAX_VALUE - 0.5;
                chains[c][i] = Math.rint(20 * (value + shift * c * 0.1));
            }
        }

        Marginal marginal = ChainStatistics.of("x", chains);

        assertEquals(bulk, marginal.ess(), 1e-6);
        assertEquals(tail, marginal.essTail(), 1e-6);
        assertEquals(rHat, marginal.rHat(), 1e-9);
    }
}
