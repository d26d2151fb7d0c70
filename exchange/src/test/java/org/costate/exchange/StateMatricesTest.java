package org.costate.exchange;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;

class StateMatricesTest {
    @Test
    void aLinearModelNeedsNoPointAndKeepsItsConstantTerms() {
        StateMatrices system = StateMatrices.of(Formulas.compile("""
                parameter k = 0.5
                input u
                x' = k*(10 - x) + 3*u: noise 0.1
                x(start) = first(y)
                observe y = 1.8*x + 32 - u: sd 0.1
                """));
        assertThat(new double[][] {
                    system.a()[0],
                    system.b()[0],
                    system.c()[0],
                    system.d()[0],
                    system.stateOffset(),
                    system.outputOffset()
                })
                .isDeepEqualTo(new double[][] {{-0.5}, {3}, {1.8}, {-1}, {5}, {32}});
        assertThat(system.operatingPoint()).isEmpty();

        StateMatrices step = system.withSamplePeriod(2);
        double share = 1 - Math.exp(-1);
        assertThat(new double[] {step.a()[0][0], step.b()[0][0], step.stateOffset()[0]})
                .containsExactly(new double[] {1 - share, 6 * share, 10 * share}, within(1e-14));
        assertThat(step.warnings()).extracting(Warning::code).containsExactly("offset", "held-inputs");
    }

    @Test
    void stepsAreExactForASingularAStiffAndABadlyScaledSystem() {
        StateMatrices step = StateMatrices.of(Formulas.compile("""
                        input u: hold
                        position' = speed
                        speed' = 1e12*u
                        fast' = 1e4*(1e-9*u - fast)
                        slow' = -0.1*slow
                        position(0) = 0
                        speed(0) = 0
                        fast(0) = 0
                        slow(0) = 0
                        """)).withSamplePeriod(3);
        assertThat(step.a()[0][1]).isCloseTo(3, within(1e-10));
        assertThat(step.a()[3][3]).isCloseTo(Math.exp(-0.3), within(1e-10));
        assertThat(step.b()[0][0]).isCloseTo(4.5e12, withinPercentage(1e-8));
        assertThat(step.b()[2][0]).isCloseTo(1e-9, withinPercentage(1e-8));
        assertThat(step.warnings()).isEmpty();
    }

    @Test
    void aNonlinearModelGivesItsTangentAtTheInitialStateOrAnotherPoint() {
        Model tank = Formulas.compile("input valve, feed\nh' = feed - valve*sqrt(h)\nh(0) = 4\nobserve h");
        assertThatThrownBy(() -> StateMatrices.of(tank))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("depend on valve");
        assertThatThrownBy(() -> StateMatrices.of(tank, Map.of("valve", 1.0, "h", 0.0)))
                .hasMessageContaining("model:2");
        assertThatThrownBy(() -> StateMatrices.of(tank, Map.of("valv", 1.0))).hasMessageContaining("no state or input");

        StateMatrices system = StateMatrices.of(tank, Map.of("valve", 2.0));
        assertThat(system.a()[0]).containsExactly(-0.5);
        assertThat(system.b()[0]).containsExactly(-2, 1);
        assertThat(system.stateOffset()).containsExactly(2);
        assertThat(system.operatingPoint()).isEqualTo(Map.of("h", 4.0, "valve", 2.0));
    }

    @Test
    void aStepOrAForcingInTimeIsNotTakenForLinear() {
        for (String term : new String[] {"if(x < 1, 2, 0)", "floor(x)", "sin(t)"}) {
            assertThat(StateMatrices.of(Formulas.compile("x' = -x + " + term + "\nx(0) = 0.5"))
                            .warnings())
                    .extracting(Warning::code)
                    .contains("linearized");
        }
    }

    @Test
    void whatIsMoreThanRatesIsRefusedByItsLine() {
        Model model = Formulas.compile("x' = -x\nx(0) = 1\nat 2: x = 3");
        assertThatThrownBy(() -> StateMatrices.of(model)).hasMessageContainingAll("model:3", "an event");
        assertThatThrownBy(() -> Exports.python(model)).hasMessageContainingAll("model:3", "Python");
        assertThatThrownBy(() -> Exports.c(model)).hasMessageContainingAll("model:3", "to C");
    }

    @Test
    void codeHoldsNamesOnlyAsLiterals() {
        Model model = Formulas.compile("parameter exit = 2\nsystem' = -exit*system\nsystem(0) = 1");
        for (String code : new String[] {Exports.python(model), Exports.c(model)}) {
            assertThat(code).contains("\"exit\"", "\"system\"", "out[0] = -p[0] * x[0]");
            assertThat(code.replaceAll("\"(exit|system)\"", "")).doesNotContain("exit", "system", "@");
        }
    }
}
