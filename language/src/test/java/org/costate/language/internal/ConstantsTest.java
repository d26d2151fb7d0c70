package org.costate.language.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.model.ConstantInlining;
import org.costate.core.internal.model.GivenValue;
import org.costate.core.internal.model.ModelDefinition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstantsTest {
    private static CompiledModel model() {
        return Language.compile("""
                constant g = 0.5, twice = 2*g, mass = 4, n = 2, power = 2, top = 9, lag = 1
                constant c[i] = i for i in 1..n
                constant pattern[1] = 0, pattern[2] = 1
                parameter k = 1 in [0, top]
                mass*x' = twice*k*x^power + c[n] + pattern[1]*x
                x(0) = first(y)
                observe y = delay(x, lag)
                """);
    }

    @ParameterizedTest
    @CsvSource({
        "g, true, 14",
        "mass, true, 3.6666666666666665",
        "c, true, 3",
        "c[2], true, 3",
        "twice, false, 7.25",
        "n, false, 3",
        "power, false, 7.25",
        "top, false, 2.75",
        "pattern, false, 5"
    })
    void onlyAConstantThatShapesTheModelDropsItsKernels(String name, boolean kept, double rate) {
        CompiledModel model = model();
        CompiledModel changed = CompiledModel.of(model.withValue(name, 3));
        assertThat(changed.derivations() == model.derivations()).isEqualTo(kept);
        assertThat(Elaborated.of(changed).rates(3)).containsExactly(rate);
        assertThat(Elaborated.of(model).rates(3)).containsExactly(2.75);
    }

    @Test
    void aNewValueIsCheckedAsOneInTheTextIs() {
        assertThatThrownBy(() -> model().withValue("lag", -1)).hasMessageContainingAll("model:7", "zero or more");
        assertThatThrownBy(() -> model().withValue("mass", 0)).hasMessageContaining("model:5");
    }

    @Test
    void inliningLeavesOnlyTheConstantsThatVary() {
        ModelDefinition model = ConstantInlining.of(Elaborated.of(
                        "constant a = 1/4, L = 2\nconstant w = 5: per experiment\nx' = a + L*w\nx(0) = 0\nstart steady with L = a")
                .model());
        assertThat(model.constants().stream().map(Constant::name)).containsExactly("L", "w");
        assertThat(model.steadyStart().changes().get(0).index()).isZero();
        assertThat(new Elaborated(model).rates(0)).containsExactly(10.25);
    }

    @Test
    void aConstantPerExperimentTakesWhatWasSetBeforeItsColumn() {
        Model model = Language.compile("constant w, v = 5: per experiment\nobserve y = w*v")
                .withValue("w@A", 70);
        ModelDefinition definition = Elaborated.of(model).model();
        assertThat(definition.initialParameters("A")).containsExactly(70, 5);
        assertThat(definition.initialParameters("B")).containsExactly(Double.NaN, 5);
        assertThat(definition.constants().stream().map(constant -> constant.takesColumnIn("A")))
                .containsExactly(false, true);
        ModelDefinition allSet = Elaborated.of(model.withValue("w", 1)).model();
        assertThat(allSet.initialParameters("A")).containsExactly(70, 5);
        assertThat(allSet.initialParameters("B")).containsExactly(1, 5);
        assertThat(allSet.constants().get(0).takesColumnIn("B")).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0.1, -1", "0.5, 0", "0.50000000000000000001, 1", "2e23, 1"})
    void aTypedDecimalKeepsItsSideOfTheDouble(BigDecimal typed, int side) {
        ModelDefinition model = Language.compile("constant c = 1\nparameter k = 1\nreport r = c*k")
                .withGiven(Map.of("c", GivenValue.of(typed), "k", GivenValue.of(typed)))
                .definition();
        assertThat(List.of(
                        model.constants().get(0).value(), model.slots().get(0).typedStart()))
                .allSatisfy(tape -> assertThat(tape.rounding(tape.result(0))).isEqualTo(side));
    }
}
