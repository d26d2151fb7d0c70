package org.costate.ode.internal.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random models in extreme units, with fast states at rest, starts and unknowns of zero, and narrow pulses. Hipparchus
 * integrates each in units of 1, in short steps, along with sensitivity equations that are written by hand.
 */
class RandomModelsTest {
    private static final int STATES = 3;
    private static final double END = 2;
    private static final double WIDTH = 0.004;

    /** z' = rate (level - z) - loss z partner + height pulse(t - centre), where the level is an unknown. */
    private record Equation(
            double rate, double level, double loss, int partner, double height, double centre, double start) {
        static Equation of(Random random) {
            double rate = Math.pow(10, 4 * random.nextDouble() - 1);
            double level = random.nextInt(4) == 0 ? 0 : 0.5 + random.nextDouble();
            if (random.nextInt(3) == 0) {
                return new Equation(rate, level, 0, 0, 0, 0, level);
            }
            double height = random.nextBoolean() ? 0 : 100 * random.nextDouble();
            double start = random.nextBoolean() ? 0 : random.nextDouble();
            return new Equation(
                    rate / 10,
                    level,
                    random.nextDouble(),
                    random.nextInt(STATES),
                    height,
                    END * random.nextDouble(),
                    start);
        }
    }

    /** The states, followed by their derivatives for each level in turn. */
    private record Sensitivities(Equation[] equations) implements OrdinaryDifferentialEquation {
        @Override
        public int getDimension() {
            return STATES * (1 + STATES);
        }

        @Override
        public double[] computeDerivatives(double time, double[] z) {
            double[] rates = new double[z.length];
            for (int i = 0; i < STATES; i++) {
                Equation e = equations[i];
                double pulse = e.height * Math.exp(-Math.pow((time - e.centre) / WIDTH, 2));
                rates[i] = e.rate * (e.level - z[i]) - e.loss * z[i] * z[e.partner] + pulse;
                for (int level = 0, first = STATES; level < STATES; level++, first += STATES) {
                    rates[first + i] = e.rate * ((level == i ? 1 : 0) - z[first + i])
                            - e.loss * (z[first + i] * z[e.partner] + z[i] * z[first + e.partner]);
                }
            }
            return rates;
        }

        double[] at(double time) {
            double[] start = new double[getDimension()];
            IntStream.range(0, STATES).forEach(i -> start[i] = equations[i].start);
            return new DormandPrince853Integrator(1e-12, WIDTH, 1e-12, 1e-12)
                    .integrate(this, new ODEState(0, start), time)
                    .getPrimaryState();
        }
    }

    private static String text(Equation[] equations, double[] units, double second) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < STATES; i++) {
            Equation e = equations[i];
            String x = "x" + i;
            text.append("parameter a" + i + " = " + e.level * units[i] + "\n")
                    .append(x + "(0) = " + e.start * units[i] + "\n")
                    .append(x + "' = " + e.rate / second + "*(a" + i + " - " + x + ")")
                    .append(e.loss == 0 ? "" : " - " + e.loss / units[e.partner] / second + "*" + x + "*x" + e.partner)
                    .append(
                            e.height == 0
                                    ? ""
                                    : " + " + e.height * units[i] / second + "*exp(-((t - " + e.centre * second + ")/"
                                            + WIDTH * second + ")^2)")
                    .append('\n');
        }
        return text.toString();
    }

    static IntStream seeds() {
        return IntStream.range(0, 90);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void valuesAndDerivativesAreThoseOfTheSensitivityEquations(int seed) {
        Random random = new Random(1_000_003L * seed);
        Equation[] equations =
                Stream.generate(() -> Equation.of(random)).limit(STATES).toArray(Equation[]::new);
        double[] units = random.ints(STATES, -30, 30)
                .mapToDouble(power -> Math.pow(10, power))
                .toArray();
        double second = Math.pow(10, random.nextInt(19) - 9);
        double time = seed % 2 == 0 ? END : END * Math.pow(10, -2 * random.nextDouble());
        Scheme scheme = new Scheme[] {Scheme.AUTO, Scheme.EXPLICIT, Scheme.STIFF}[seed % 3];
        String text = text(equations, units, second);
        Run run = new Run(text, Stepping.of(scheme), time * second);
        double[] expected = new Sensitivities(equations).at(time);
        for (int i = 0; i < STATES; i++) {
            assertThat(run.series("x" + i)[0] / units[i]).as(text).isCloseTo(expected[i], within(1e-6));
            double[] slopes = run.sensitivities("x" + i);
            for (int level = 0; level < STATES; level++) {
                assertThat(slopes[level] * units[level] / units[i])
                        .as("%sx%d by a%d", text, i, level)
                        .isCloseTo(expected[STATES * (1 + level) + i], within(1e-5));
            }
        }
    }
}
