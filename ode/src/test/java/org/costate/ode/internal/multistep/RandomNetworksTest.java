package org.costate.ode.internal.multistep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random stiff networks, against the one-step method at a tight tolerance. An algebraic equation is what calls for that one. */
class RandomNetworksTest {

    private static final int SPECIES = 9;
    private static final int REACTIONS = 14;
    private static final double[] TIMES = {0.01, 0.5, 2, 7, 7.3, 20, 60};

    private static final List<String> STIMULI = List.of(
            "",
            "-> s0: if(t < 3*when, 0, 1)",
            "-> s0: if(t < 3*when, 0, 1)\nstart steady",
            "at when every 6.1: s1 += 1",
            "u' = 1 + s2/(1 + s2)\nu(0) = 0\nwhen u > 12*when: u = 0, s2 += 1",
            "-> s3: exp(-((t - 6*when)/0.4)^2)\nstart steady",
            "-> s4: 1 + sin(when*t)");

    /** Each parameter is a factor near 1, so that all derivatives have one scale. */
    private static String network(Random random) {
        StringBuilder text = new StringBuilder("parameter when = 1.07\n");
        for (int i = 0; i < SPECIES; i++) {
            text.append("s%d(0) = %s\ns%1$d -> : 0.05*s%1$d\n-> s%1$d: %s\n"
                    .formatted(i, i > 1 && random.nextBoolean() ? 0 : random.nextDouble(0.1, 3), i % 3 == 0 ? 0.1 : 0));
        }
        for (int r = 0; r < REACTIONS; r++) {
            int a = random.nextInt(SPECIES);
            int b = (a + 1 + random.nextInt(SPECIES - 2)) % SPECIES;
            String reaction = List.of(
                            "A -> B: K*A",
                            "A + B <-> C: K*(A*B - C)",
                            "A -> B: K*A*C^2/(1 + C^2)",
                            "A -> B: K*A/(0.1 + A)")
                    .get(random.nextInt(4));
            text.append("parameter k" + r + " = 1\n")
                    .append(reaction.replace("A", "s" + a)
                            .replace("B", "s" + b)
                            .replace("C", "s" + (a + SPECIES - 1) % SPECIES)
                            .replace("K", "k" + r + "*" + (float) Math.pow(10, random.nextDouble(-2, 5))))
                    .append('\n');
        }
        return text.toString();
    }

    static IntStream seeds() {
        return IntStream.range(0, STIMULI.size());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void valuesAndDerivativesAreAccurate(int seed) {
        String model = network(new Random(seed)) + STIMULI.get(seed % STIMULI.size());
        Run run = new Run(model, Stepping.defaults(), TIMES);
        Run reference =
                new Run(model + "\nalgebraic z = 0\n0 = z", Stepping.defaults().withTolerance(1e-10), TIMES);
        String shown = "s" + seed % SPECIES;
        double[] expected = reference.series(shown);
        double size = 1 + Arrays.stream(expected).max().orElseThrow();
        assertThat(run.series(shown)).containsExactly(expected, within(1e-6 * size));
        Run.assertClose(run.adjointGradient(), reference.adjointGradient(), 2e-5);
        Run.assertClose(run.adjointGradient(), run.tangentGradient(), 1e-8);
    }
}
