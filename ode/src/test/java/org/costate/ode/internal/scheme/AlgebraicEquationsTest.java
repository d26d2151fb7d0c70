package org.costate.ode.internal.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.ode.Run.assertClose;
import static org.costate.ode.Run.input;
import static org.costate.ode.Run.values;

import java.util.List;
import java.util.Random;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlgebraicEquationsTest {
    private static final Stepping DEFAULTS = Stepping.defaults();

    /** x = 1/(1 + kt) and z = x². */
    private static final String DECAY =
            "parameter k = 2\nalgebraic z = 3\nx' = -k*z\nx(0) = 1\n0 = log(z) - 2*log(x)\n";

    private static Run run(String lines, double... times) {
        return new Run(lines.replace(";", "\n"), DEFAULTS, times);
    }

    @Test
    void matchesAClosedFormWithItsSensitivities() {
        Run run = run(DECAY, 0, 1, 5);
        assertClose(run.series("z"), values(1, 1.0 / 9, 1.0 / 121), 1e-8);
        assertClose(run.sensitivities("z"), values(-10.0 / 1331), 1e-6);
        assertThat(run.scheme()).isEqualTo(Scheme.STIFF);
    }

    @ParameterizedTest
    @CsvSource({"IMPLICIT_EULER,1", "CRANK_NICOLSON,2"})
    void fixedSchemesKeepTheirOrder(Scheme scheme, double order) {
        double coarse = new Run(DECAY, Stepping.of(scheme).withStep(0.02), 1).series("z")[0] - 1.0 / 9;
        double fine = new Run(DECAY, Stepping.of(scheme).withStep(0.01), 1).series("z")[0] - 1.0 / 9;
        assertThat(Math.log(coarse / fine) / Math.log(2)).isCloseTo(order, within(0.05));
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"EXACT", "EXPLICIT", "EULER", "RK4"})
    void otherSchemesRefuseByLine(Scheme scheme) {
        assertThatThrownBy(() -> new Run(DECAY, Stepping.of(scheme), 1))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(":5:", "algebraic equation", scheme.toString());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            atan(z - 1)                     | 50    | 1
            exp(z) - 2                      | 600   | 0.6931471805599453
            exp(z) - 2                      | -600  | 0.6931471805599453
            log(z) - 3                      | -1    | 20.085536923187668
            z^2 - 4                         | 0     | 2
            z^2 - 4                         | -9    | -2
            z*abs(z) - 4                    | -1    | 2
            z^3 - 3*z - 18                  | -1.2  | 3
            1e-30*(z - 1e-12)               | 1e6   | 1e-12
            log((333 - z)/(z - 293))        | 0     | 313
            1e-14*(exp(z/0.025) - 1) - 1e-3 | 0     | 0.6332109005736126
            """)
    void findsTheRootFromAPoorGuess(String residual, double guess, double root) {
        assertClose(run("algebraic z = " + guess + ";0 = " + residual, 0).series("z"), values(root), 1e-12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            algebraic z = 1;0 = z^2 + 1                                 | :2: | has no solution at t = 0
            algebraic z = 1;0 = sqrt(-1 - z^2)                          | :2: | gives NaN at t = 0
            algebraic y = 0, z = 1;0 = y - t;0 = z^2 - 1 + t                | :3: | at t = 1
            algebraic y = 0, z = 1;0 = y + 3*z - t;0 = 0.1*(y + 3*z - t)    | :   | singular
            algebraic z = 1;0 = if(t < 1, z - 1, z^2 + 1)               | :2: | has no solution at t = 1
            algebraic z = 1;0 = (1.3 - t)*z - 1                         | :2: | at t = 1.3
            """)
    void failsWithTheLineOfTheEquation(String lines, String place, String words) {
        assertThatThrownBy(() -> run(lines, 2).series("z"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContainingAll(place, "`0 = ", words);
    }

    /** The value at t = 40 is that of the differential form, by scipy's Radau at a tolerance of 1e-13. */
    @ParameterizedTest
    @ValueSource(doubles = {1e-8, 1e-12})
    void aStateThatRoundingBlursDoesNotStallTheRun(double tolerance) {
        String text = """
                algebraic c = 0.3
                a' = -0.04*a + 1e4*b*c
                b' = 0.04*a - 1e4*b*c - 3e7*b^2
                0 = 0.1*a + 0.1*b + 0.1*c - 0.1
                a(0) = 1
                b(0) = 0
                """;
        Run run = new Run(text, DEFAULTS.withTolerance(tolerance), 0, 40);
        assertThat(run.series("c")).containsExactly(values(0, 0.2841637457), within(1e-8));
    }

    @Test
    void staysOnItsBranchWithNoOtherStateToLimitTheSteps() {
        assertClose(
                run("algebraic z = 0;0 = sin(z - 20*sin(t))", 3, 50).series("z"),
                values(20 * Math.sin(3), 20 * Math.sin(50)),
                1e-12);
    }

    @Test
    void eventsSeeEveryCrossingOfAnAlgebraicStateOnce() {
        Run run = run("algebraic z = 0;0 = z^3 + z - 2.002*sin(t);n(0) = 0;s(0) = 0;when z > 1: n += 1, s = t", 100);
        assertClose(run.series("n"), values(16), 0);
        assertClose(run.series("s"), values(30 * Math.PI + Math.asin(2 / 2.002)), 1e-12);
    }

    @Test
    void jumpsWithAHeldInputBeforeItIsObserved() {
        String text = "parameter p = 2\ninput u: hold\nalgebraic z = 1\n0 = z*abs(z) - p*u\nx' = z\nx(0) = 0";
        Run run = new Run(text, DEFAULTS, List.of(input(values(0, 1, 2), 2, -8, 8)), List.of(), 0.5, 1, 2);
        assertClose(run.series("z"), values(2, -4, 4), 1e-14);
        assertClose(run.series("x"), values(1, 2, -2), 1e-12);
        assertClose(run.sensitivities("z"), values(1), 1e-12);
    }

    @Test
    void oneEventSeesWhatAnotherDidToIt() {
        Run run = run("algebraic z = 0;0 = z - 2*x;x(0) = 1;y(0) = 0;at 1: x = 5;at 1: y = z;when z > 9: y += 100", 1);
        assertClose(run.series("y"), values(110), 1e-14);
    }

    @Test
    void aPopulationThatGrowsThroughAnAlgebraicStateComesBackFromATrough() {
        Run run = run("algebraic z = 0;0 = z - if(t < 20, -2, 1)*x*1.1/1.1;x' = z;x(0) = 1", 60);
        assertClose(run.series("x"), values(1), 1e-5);
    }

    private static final String[] FEATURES = {
        "",
        "at 0.3*c: x += a*p, y = q*y",
        "when p > 0.3*c: y += 0.3*sin(q), x = 0.5*x",
        "push = if(p > 0.3*c, -0.2*q, 0.1) + if(t > 0.4*c, 1, 0)*y",
        "load = if(t > 0.35*c, a, 0) + if(x > 0.4*c, 0.3, 0) + max(p, 0.5*b)"
    };

    /** Writes a random model twice: with algebraic states, and with their closed forms as definitions. */
    private static String randomModel(int seed, boolean algebraic) {
        Random random = new Random(seed);
        Object[] weights = random.doubles(7, 0.3, 1).boxed().toArray();
        String features = FEATURES[seed % 5] + "\n" + (seed / 5 % 5 == seed % 5 ? "" : FEATURES[seed / 5 % 5]);
        String text = """
                parameter a = %s, b = %s, c = 2.03
                x' = 1 + %s*p - a*sin(q)*x + push
                y' = %s*sin(q + t) - b*y*p^2
                x(0) = 0.1*a
                y(0) = %s
                first = %s*x + b*sin(t)/3
                second = %s*y*cos(x) + load
                """.formatted(weights)
                + features
                + (features.contains("push =") ? "" : "\npush = 0")
                + (features.contains("load =") ? "" : "\nload = 0");
        return algebraic
                ? text + "\nalgebraic p = 1, q = b\n0 = exp(p + q) - exp(first + second)\n0 = sinh(p) - sinh(first)"
                : text + "\np = first\nq = second";
    }

    @ParameterizedTest
    @EnumSource(
            value = Scheme.class,
            names = {"STIFF", "IMPLICIT_EULER", "CRANK_NICOLSON"})
    void randomModelsAgreeWithTheirSolvedTwinsAndInAllDerivatives(Scheme scheme) {
        Stepping stepping = scheme == Scheme.STIFF
                ? Stepping.of(scheme).withTolerance(1e-10)
                : Stepping.of(scheme).withStep(0.07);
        for (int seed = scheme.ordinal() % 2; seed < 25; seed += 2) {
            Run run = new Run(
                    randomModel(seed, true), stepping.withMemoryBudget(seed % 3 == 0 ? 3000 : 1 << 20), 0, 0.5, 1.3, 2);
            Run twin = new Run(randomModel(seed, false), stepping, 0, 0.5, 1.3, 2);
            assertClose(run.series("y"), twin.series("y"), 1e-8);
            assertClose(run.sensitivities("y"), twin.sensitivities("y"), 1e-6);
            run.assertGradientsAgree(1e-4);
        }
    }
}
