package org.costate.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.Map;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing that was decided in doubles, on the way from the text, may reach a proof. */
class SoundnessTest {
    private static Interval x(Model model, Dataset data, double time) {
        Tube tube = new StateEstimator().enclose(model, data, time);
        assertThat(tube.outcome()).as(tube.message()).isEqualTo(Outcome.COMPLETE);
        return tube.series("x").get(0);
    }

    private static Interval x(String text, double time) {
        return x(Formulas.compile(text), Dataset.empty(), time);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "if(3*0.1 <= 0.3, 1, 0) | -1",
                "(1e16 + 1 - 1e16) | -1",
                "(3 - floor(0.3/0.1) - 1) | 1",
                "(2 - 2) | 0"
            })
    void aCoefficientThatRoundsToZeroIsKept(String coefficient, double truth) {
        assertThat(x("x' + " + coefficient + "*y' = 0\ny' = 1\nx(0) = 0\ny(0) = 0", 1)
                        .contains(truth))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sqrt(p)*x' = 0\ny' = 0",
                "x'/sqrt(p) = 0\ny' = 0",
                "x' + log(p)*y' = 0\ny' = 0",
                "x' + 0*(sqrt(p)*y') = 0\ny' = 1",
                "x' + 0*(y' + sqrt(p)) = 0\ny' = 1",
                "if(sqrt(p) > 1, x', x') = 0\ny' = 0",
                "x' + sqrt(p)*y' - sqrt(p)*y' = 0\ny' = 1",
                "x' + sqrt(p)*y' = 0\nx' - y' = 0"
            })
    void whereAnEquationIsUndefinedNothingIsProvedToAgree(String equations) {
        Model model = Formulas.compile(
                "parameter p in [-1, 1]\n" + equations + "\nx(0) = 1\ny(0) = 0\nobserve x: within 0.1");
        Dataset data = Dataset.of(Map.of("t", new double[] {1}, "x", new double[] {1}));
        Paving paving = new Sivia()
                .withPrecision(Precision.percent(10))
                .invert(model, data)
                .paving();
        assertThat(paving.innerHull().side("p").lower()).isBetween(0.0, 0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x' = -x\nx(0) = sqrt(p)", "x' = sqrt(p) - x\nx(0) = 1", "x' = -sqrt(p)*x\nx(0) = 1"})
    void aTubeIsNotCompleteWhereSomeSolutionDoesNotExist(String equations) {
        Tube tube = new StateEstimator()
                .enclose(Formulas.compile("parameter p in [-1, 1]\n" + equations), Dataset.empty(), 1);
        assertThat(tube.outcome()).isEqualTo(Outcome.STOPPED);
        assertThat(tube.message()).contains("may be undefined");
    }

    @Test
    void aValueThatWasSetIsEnclosedOnBothSides() {
        Model model = Formulas.compile("constant c = 1\nx' = 0\nx(0) = c");
        for (String decimal : new String[] {"2e23", "0.1", "-8.41e21", "0.29999999999999998"}) {
            Interval x = x(model.withValue("c", Double.parseDouble(decimal)), Dataset.empty(), 1);
            assertThat(x.contains(Interval.around(new BigDecimal(decimal))))
                    .as(decimal)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(Integration.Method.class)
    void aStartOnASwitchMayRestThere(Integration.Method method) {
        for (String other : new String[] {"1", "1 + sqrt(y)"}) {
            Model model = Formulas.compile("x' = if(x >= 0, 1, 0)\ny' = " + other + "\nx(0) = 0\ny(0) = 0");
            Tube tube =
                    new StateEstimator().withIntegration(Integration.of(method)).enclose(model, Dataset.empty(), 1);
            assertThat(tube.series("x").get(0).contains(Interval.of(0, 1))).isTrue();
        }
    }

    @Test
    void aWindowDoesNotBendTheInputsPastIt() {
        Dataset data = Dataset.of(
                Map.of("t", new double[] {0, 1, 2, 3, 4, 5, 6, 7}, "u", new double[] {0, 0, 0, 0, 1, 0, 0, 0}));
        Model model = Formulas.compile("input u: pchip\nx' = u\nx(0) = 0");
        assertThat(x(model, data.to(1), 4).contains(0.5)).isTrue();
        assertThat(x(model, data.to(1), 7).contains(1)).isTrue();
    }

    @Test
    void aShapeOrAStartThatHingesOnRoundingIsRefused() {
        assertThatThrownBy(() -> x("x' = sum(1 for i in 1..floor(0.3/0.1))\nx(0) = 0", 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("rounding");
        assertThatThrownBy(() -> x("x' = 1\nx(1e16 + 1 - 1e16) = 0", 5)).isInstanceOf(InputException.class);
        assertThat(x("x' = sum(1 for i in 1..floor(10/3) + ceil(0.7/0.2) + mod(-1, 3))\nx(0) = 0", 1)
                        .contains(9))
                .isTrue();
    }

    /** Each integral is a sum of rectangles or triangles. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "floor(t) | 4.5",
                "ceil(t) | 8",
                "mod(t, 1) | 1.625",
                "mod(-t, 2) | 3.875",
                "if(mod(t, 1) < 0.25, 1, 0) | 1",
                "2 - floor(x/4) | 5.5",
                "if(floor(t) == 1, 2, 0) + if(ceil(t) != 1, 1, 0) | 4.5"
            })
    void jumpsInTimeAndStateAreCrossedClosely(String rate, double integral) {
        Interval x = x("x' = " + rate + "\nx(0) = 0", 3.5);
        assertThat(x.contains(integral)).as(x.toString()).isTrue();
        assertThat(x.width()).isLessThan(1e-9);
    }

    /** The integral of a Hermite piece with level ends is its mean height. */
    @Test
    void aTableMayBeLevelBetweenInexactValues() {
        Model model = Formulas.compile("table g = (0, 0.1), (1, 0.1), (2, 0.7), (3, 0.7): pchip\nx' = g(t)\nx(0) = 0");
        Interval area = new StateEstimator()
                .enclose(model, Dataset.empty(), 3)
                .series("x")
                .get(0);
        assertThat(1.2).isBetween(area.lower(), area.upper());
        assertThat(area.width()).isLessThan(1e-9);
    }
}
