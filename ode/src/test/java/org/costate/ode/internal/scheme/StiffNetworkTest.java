package org.costate.ode.internal.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A random network of 100 pools that trade at rates from 0.1 to 100,000. Its states are the roots of the contents, so it
 * is nonlinear to the integrator, while the eigenvectors of the linear network give the answer.
 */
class StiffNetworkTest {
    private static final int SIZE = 100;
    private static final double[] TIMES = {1e-4, 0.02, 3};

    private final DMatrixRMaj exchange = new DMatrixRMaj(SIZE, SIZE);
    private final double[] start;
    private final EigenDecomposition_F64<DMatrixRMaj> modes = DecompositionFactory_DDRM.eig(SIZE, true, true);

    StiffNetworkTest() {
        Random random = new Random(7);
        for (int link = 1; link < 1.3 * SIZE; link++) {
            int i = link < SIZE ? link : 1 + random.nextInt(SIZE - 1);
            int j = random.nextInt(i);
            double rate = Math.pow(10, random.nextDouble(-1, 5));
            exchange.add(i, j, rate);
            exchange.add(j, i, rate);
            exchange.add(i, i, -rate);
            exchange.add(j, j, -rate);
        }
        start = random.doubles(SIZE, 0.5, 3).toArray();
        assertThat(modes.decompose(exchange.copy())).isTrue();
    }

    private String text() {
        StringBuilder text = new StringBuilder("parameter k = 1\n");
        for (int i = 0; i < SIZE; i++) {
            text.append("x%d(0) = %s\nx%d' = k*(0".formatted(i, start[i], i));
            for (int j = 0; j < SIZE; j++) {
                text.append(
                        j == i || exchange.get(i, j) == 0
                                ? ""
                                : " + %s*(x%d^2 - x%d^2)".formatted(exchange.get(i, j), j, i));
            }
            text.append(")/(2*x%d)\n".formatted(i));
        }
        return text.toString();
    }

    /** Returns a pool's content, or its derivative in time. */
    private double content(int pool, double time, int order) {
        double sum = 0;
        for (int mode = 0; mode < SIZE; mode++) {
            double rate = modes.getEigenvalue(mode).real;
            DMatrixRMaj shape = modes.getEigenVector(mode);
            for (int j = 0; j < SIZE; j++) {
                sum += shape.get(pool)
                        * Math.pow(rate, order)
                        * Math.exp(rate * time)
                        * shape.get(j)
                        * start[j]
                        * start[j];
            }
        }
        return sum;
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"AUTO", "STIFF"})
    void matchesTheEigenvectorsInValuesAndDerivatives(Scheme scheme) {
        Run run = new Run(text(), Stepping.of(scheme), TIMES);
        for (int pool : new int[] {0, 57, 99}) {
            double[] expected = Arrays.stream(TIMES)
                    .map(time -> Math.sqrt(content(pool, time, 0)))
                    .toArray();
            assertThat(run.series("x" + pool)).containsExactly(expected, within(1e-7));
        }
        assertThat(run.scheme()).isEqualTo(Scheme.STIFF);
        // The parameter scales time.
        assertThat(run.sensitivities("x99")[0])
                .isCloseTo(3 * content(99, 3, 1) / (2 * Math.sqrt(content(99, 3, 0))), within(1e-6));
        Run.assertClose(run.adjointGradient(), run.tangentGradient(), 1e-8);
    }
}
