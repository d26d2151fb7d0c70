package org.costate.symbolic;

import static org.costate.symbolic.Harness.assertClose;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.values;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small models run on code generated for whole steps or runs. It must agree with the loops that larger ones use. */
class SmallModelsTest {
    /** States that nothing reads, enough of them to make a model large. */
    private static final String BALLAST =
            "\nidle[i]' = -0.001*idle[i] + 0.001*idle[1] for i in 1..45\nidle[1..45](0) = 1\n";

    private static final String DECAY = "parameter k = 3\ny' = -k*y\ny(0) = 1\nobserve y";

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void wholeStepsAgreeWithLoopsOnRandomModels(Scheme scheme) {
        for (int seed = 0; seed < 5; seed++) {
            Random random = new Random(seed);
            String model = AdjointsTest.randomModel(random, scheme == Scheme.EXACT)
                    .replace("g(t) = 0.3: knots 4", seed % 2 == 0 ? "g = 0.3" : "g(t) = 0.3: knots 4")
                    .replace("exp(z): log", "exp(z)*t + b*u");
            Dataset data = AdjointsTest.randomData(random);
            Stepping stepping = Stepping.of(scheme).withStep(0.25).withTolerance(1e-11);
            Harness small = new Harness(model, data, stepping);
            Harness large = new Harness(model + BALLAST, data, stepping);

            small.assertGradientsAgree(2e-6);
            boolean adaptive =
                    List.of(Scheme.AUTO, Scheme.EXPLICIT, Scheme.STIFF).contains(scheme);
            assertClose(small.adjointGradient(), large.adjointGradient(), adaptive ? 1e-8 : 1e-12);
            assertClose(large.tangentGradient(), large.adjointGradient(), 1e-10);
            assertClose(small.residuals.values(), large.residuals.values(), adaptive ? 1e-8 : 1e-12);
        }
    }

    @Test
    void aLinearRunFollowsStretchesOfUnequalStiffSteps() {
        Random random = new Random(1);
        double[] times = new double[300];
        for (int i = 1; i < times.length; i++) {
            times[i] = times[i - 1] + (random.nextInt(4) > 0 ? 0.1 : 0.1 * random.nextInt(30));
        }
        Dataset data = data("t", times, "y", random.doubles(300).toArray())
                .and(data("t", values(0, 7, 20, 400), "u", values(1, -2, 3, 0)));
        String model =
                "parameter k = 4000, r = 0.2\ninput u\nx' = k*(u - x) + y\ny' = r*(x - y)\nx(0) = r\ny(0) = 0\nobserve y";
        Harness small = new Harness(model, data, Stepping.defaults());
        Harness large = new Harness(model + BALLAST, data, Stepping.defaults());

        assertClose(small.adjointGradient(), large.tangentGradient(), 1e-11);
        assertClose(small.jacobian()[0], large.jacobian()[0], 1e-9);
        assertClose(small.residuals.values(), large.residuals.values(), 1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", BALLAST})
    void shortStepsStayDistinctBeforeAVeryLateInstant(String ballast) {
        double[] times = IntStream.rangeClosed(1, 401)
                .mapToDouble(i -> i > 400 ? 1e15 : i <= 300 ? i / 1e3 : i / 1e2 - 2.7)
                .toArray();
        Harness harness =
                new Harness(DECAY + ballast, data("t", times, "y", new double[times.length]), Stepping.defaults());
        harness.cost(harness.point);

        assertClose(
                harness.residuals.values(),
                Arrays.stream(times).map(t -> Math.exp(-3 * t)).toArray(),
                1e-12);
    }

    @Test
    void aLinearRunIgnoresAnInfiniteSlopeWhereNothingIsMeasured() {
        String model = "parameter k = 3\ny' = 1 - k*y\ny(0) = 0\nobserve z = sqrt(y)";
        new Harness(model, data("t", values(1, 2), "z", values(1, 2)), Stepping.defaults()).assertGradientsAgree(1e-7);
    }
}
