package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.simulate;
import static org.costate.symbolic.Harness.values;

import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Scheme;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models from their text to their runs and gradients, against closed forms. */
class FormulasTest {
    private static final Stepping TIGHT = Stepping.defaults().withTolerance(1e-11);

    @Test
    void aStartMayComeFromTheData() {
        Harness harness = new Harness(
                "x' = -x\nx(start) = first(y) in [0, 50]\nobserve y = x",
                data("t", values(3, 4), "y", values(7, 2)),
                Stepping.defaults());
        assertThat(harness.point).containsExactly(7);
    }

    @Test
    void aDimerizationFollowsItsClosedForm() {
        // A' = -2 k A^2, so A = 1/(1 + 2 k t) and B = (1 - A)/2.
        String model = "constant k = 1.5\n2*A -> B: k*A^2\nA(0) = 1\nB(0) = 0";
        assertThat(simulate(model, TIGHT, "B", 1)).isCloseTo(0.375, within(1e-9));
    }

    /** The last area is SciPy's. */
    @ParameterizedTest
    @CsvSource({"linear, 7.025", "hold, 9.15", "pchip, 7.128481815002624"})
    void aTableIntegratesToItsArea(String kind, double area) {
        String model =
                "table p = (0, 0), (1, 0.1), (2.5, 4), (3, 4), (5, -1), (6, -1.2): " + kind + "\na' = p(t)\na(0) = 0";
        assertThat(simulate(model, TIGHT, "a", 6)).isCloseTo(area, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear", "hold", "pchip"})
    void gradientsPassThroughTablesFunctionsAndReactions(String kind) {
        String model = "parameter a = 1.3, b = 0.4, half = 0.7\nfunction hill(x, h) = x^2/(h^2 + x^2)\n"
                + "table g = (0, a), (0.5, 2), (1.2, b), (2, 0.1): " + kind
                + "\n-> A: g(B)\nA -> 2*B: hill(A, half)\nA(0) = 0.2\nB(0) = 0.1\nobserve B";
        new Harness(model, data("t", values(0.5, 1, 2), "B", values(1, 1, 1)), TIGHT).assertGradientsAgree(1e-6);
    }

    @Test
    void atItsOwnPointATableHasTheSlopeOfOnePiece() {
        Harness harness = new Harness(
                "parameter x = 2\ntable g = (0, 1), (2, 3), (4, 9)\nobserve y = g(x)",
                data("y", values(0)),
                Stepping.defaults());
        assertThat(harness.jacobian()[0]).containsExactly(3);
    }

    @Test
    void aConstantInsideADriveKeepsTheExactSchemeAndCanBeSet() {
        Model model = Formulas.compile("constant c = 1\ninput u: hold\nx' = exp(c*u) + (t - c)^2\nx(0) = 0");
        Dataset held = data("t", values(0, 3), "u", values(2, 2));
        for (double c : values(1, 0.5)) {
            Simulation run = Simulation.of(model.withValue("c", c), held, Stepping.defaults(), 3);
            assertThat(run.scheme()).contains(Scheme.EXACT);
            assertThat(run.series("x")[0])
                    .isCloseTo(3 * Math.exp(2 * c) + (Math.pow(3 - c, 3) + Math.pow(c, 3)) / 3, within(1e-12));
        }
    }
}
