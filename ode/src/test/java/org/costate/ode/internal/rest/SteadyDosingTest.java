package org.costate.ode.internal.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.ode.Run.assertClose;
import static org.costate.ode.Run.values;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.ode.Run;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyDosingTest {
    private static final double[] TIMES = {1, 3.3, 7.1, 11.9, 20, 45};

    private static DoseRecord steady(double time, double interval, double amount, double rate) {
        return new DoseRecord(time, false, interval, List.of(new DoseRecord.Amount(0, amount, rate)));
    }

    private static Run run(String lines, Stepping stepping, List<DoseRecord> doses, double... times) {
        return new Run(lines.replace("; ", "\n"), stepping, List.of(), doses, times);
    }

    /** Adds up what each dose of 100, given every 12 up to t = 0, has left in one compartment. */
    private static double superposed(double time, double k, double lag, double duration) {
        double sum = 0;
        for (double age = time - lag; k * age < 40; age += 12) {
            double flowed = Math.min(age, duration);
            double share = duration == 0 ? 1 : -Math.expm1(-k * flowed) / (k * duration);
            sum += age < 0 ? 0 : 100 * share * Math.exp(-k * (age - flowed));
        }
        return sum;
    }

    @ParameterizedTest
    @CsvSource({
        "0.1, 0, 0",
        "0.1, 2.5, 0",
        "0.1, 12, 0",
        "0.1, 31, 0",
        "0.1, 0, 5",
        "0.1, 0, 12",
        "0.1, 0, 36",
        "0.1, 9, 5",
        "0.1, 14, 29",
        "0.1, 0.1, 11.9",
        "1e-5, 1, 2",
        "5, 0, 0"
    })
    void aLinearModelRepeatsAsItsDosesAddUp(double k, double lag, double duration) {
        for (Scheme scheme : List.of(Scheme.AUTO, Scheme.EXPLICIT)) {
            Run run = run(
                    "parameter k = " + k + "; A' = -k*A; A(0) = 55; dose AMT into A: lag " + lag,
                    Stepping.of(scheme),
                    List.of(new DoseRecord(0, 0, 500, 1), steady(0, 12, 100, duration == 0 ? 0 : 100 / duration)),
                    TIMES);
            double[] expected = Arrays.stream(TIMES)
                    .map(time -> superposed(time, k, lag, duration))
                    .toArray();
            assertClose(run.series("A"), expected, scheme == Scheme.AUTO ? 1e-9 : 1e-7);
            assertThat(run.scheme()).isEqualTo(scheme == Scheme.AUTO ? Scheme.EXACT : scheme);
            run.assertGradientsAgree(1e-5);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "A' = -10*a*A/(30*b + A); A(0) = 0",
                "A' = -a*A; B' = a*A - 4*b*B/(5 + B) - 0.03*B; A(0) = 0; B(0) = 0",
                "A' = -0.2*a*A; R <-> B: 0.002*A*R - 0.05*b*B; A(0) = 0; R(0) = b; B(0) = 0",
                "A' = -0.1*a*A*gain; A(0) = 0; gain(0) = 1; when A > 70*b: gain = 2; when A < 30: gain = 1",
                "A' = -0.1*a*A - if(A > 50*b, 2, 0); A(0) = 0",
                "algebraic z = 0; 0 = z + z/(b + z) - A; A' = -0.1*a*z; A(0) = 0",
                // Two steady states: B stays low on the way that the doses take.
                "A' = -a*A; B' = 0.0004*A + 0.5*b*B^4/(1 + B^4) - 0.1*B; A(0) = 0; B(0) = 0"
            })
    void aSteadyStateIsWhatManyDosesReach(String equations) {
        String model = "parameter a = 1.1, b = 0.9, L = 8.3, D = 6.1, F = 0.8; " + equations
                + "; dose AMT into A: lag L, duration D, fraction F";
        List<DoseRecord> many = IntStream.rangeClosed(0, 60)
                .mapToObj(dose -> new DoseRecord(12.0 * dose, 0, 100, DoseRecord.MODELLED))
                .toList();
        Run longWay = run(
                model,
                Stepping.defaults(),
                many,
                Arrays.stream(TIMES).map(time -> time + 720).toArray());
        Run steady = run(model, Stepping.defaults(), List.of(steady(0, 12, 100, DoseRecord.MODELLED)), TIMES);
        for (String state : equations.contains("B") ? List.of("A", "B") : List.of("A")) {
            assertClose(steady.series(state), longWay.series(state), 1e-6);
        }
        assertClose(steady.adjointGradient(), longWay.adjointGradient(), 1e-5);
        assertClose(steady.tangentGradient(), steady.adjointGradient(), 1e-9);
    }

    @Test
    void aConstantInfusionHasRunForEverAndEndsAtItsRow() {
        Run run = run(
                "parameter V = 4, K = 3; A' = -V*A/(K + A); A(0) = 0; dose AMT into A",
                Stepping.defaults(),
                List.of(steady(2, 0, 0, 1)),
                2);
        assertClose(run.series("A"), values(1), 1e-12);
        assertClose(run.sensitivities("A"), values(-1.0 / 3, 1.0 / 3), 1e-12);
        Run linear = run("A' = -0.5*A; A(0) = 0; dose AMT into A", Stepping.defaults(), List.of(steady(2, 0, 0, 1)), 4);
        assertClose(linear.series("A"), values(2 * Math.exp(-1)), 1e-12);
    }

    @Test
    void nearSaturationTheSteadyStateIsVeryManyDosesAway() {
        Run run = run(
                "parameter V = 420; A' = -V*A/(200 + A); A(0) = 0; dose AMT into A",
                Stepping.defaults(),
                List.of(steady(0, 1, 419, 0)),
                0);
        // Over one interval the dose leaves again: 200 ln(peak/trough) + 419 = V.
        double ratio = Math.exp(1.0 / 200);
        assertClose(run.series("A"), values(419 * ratio / (ratio - 1)), 1e-7);
        assertClose(run.sensitivities("A"), values(-419 * ratio / 200 / Math.pow(ratio - 1, 2)), 1e-6);
    }

    @Test
    void heldValuesAndTheInstantStayAsTheyAre() {
        Run run = run(
                "parameter k = 0.1; A' = -rate*A*t/50; A(0) = 0; rate(0) = 9; at 1: rate = k; dose AMT into A",
                Stepping.defaults(),
                List.of(steady(50, 12, 100, 0)),
                50);
        double left = Math.exp(-1.2);
        assertClose(run.series("A"), values(100 / (1 - left)), 1e-7);
        assertClose(run.sensitivities("A"), values(-1200 * left / Math.pow(1 - left, 2)), 1e-7);
        run.assertGradientsAgree(1e-5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"A' = -A; B' = A", "A' = -5*A/(1 + A); B' = -B", "A' = 0.001*A; B' = -B"})
    void whatOnlyAddsUpHasNoSteadyState(String equations) {
        Run run = run(
                "dose AMT into A; A(0) = 0; B(0) = 0; " + equations,
                Stepping.defaults(),
                List.of(steady(0, 12, 100, 0)),
                1);
        assertThatThrownBy(() -> run.series("A"))
                .isInstanceOf(ModelFailureException.class)
                .hasMessageContaining(":1: the steady state of the dose at t = 0")
                .hasMessageContaining("still changes");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void gradientsAgreeOnRandomCourses(int seed) {
        Random random = new Random(seed);
        String model = "parameter ka = %s, k = %s, L = %s, D = %s, F = %s, base = %s"
                        .formatted(random.doubles(6, 0.5, 2).boxed().toArray())
                + "; gut' = -ka*gut; A' = base + ka*gut - 0.2*k*A" + (seed % 2 == 0 ? "" : " - A/(1 + A)")
                + "; gut(0) = 0; A(0) = 0; start steady; at 7*F: A = A/2"
                + "; dose AMT into gut: lag 5*L, duration 4*D, fraction F; dose AMT into A: fraction 0.3*k";
        List<DoseRecord> doses = new ArrayList<>();
        for (double time = 0; time < 40; time += random.nextDouble(1, 9)) {
            double rate = List.of(0.0, 3.0, DoseRecord.MODELLED).get(random.nextInt(3));
            doses.add(new DoseRecord(
                    time,
                    random.nextInt(5) == 0,
                    random.nextInt(3) == 0 ? random.nextDouble(2, 8) : Double.NaN,
                    List.of(new DoseRecord.Amount(0, 10, rate), new DoseRecord.Amount(1, 10, Math.max(0, rate)))));
        }
        Stepping stepping = Stepping.of(List.of(Scheme.AUTO, Scheme.AUTO, Scheme.STIFF, Scheme.RK4)
                        .get(seed % 4))
                .withStep(0.25);
        Run whole = run(model, stepping, doses, TIMES);
        whole.assertGradientsAgree(1e-4);
        Run cramped = run(model, stepping.withMemoryBudget(1500), doses, TIMES);
        assertClose(cramped.adjointGradient(), whole.adjointGradient(), 1e-13);
        assertClose(cramped.tangentGradient(), whole.tangentGradient(), 1e-13);
    }
}
