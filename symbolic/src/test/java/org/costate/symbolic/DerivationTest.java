package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.symbolic.Harness.values;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Model;
import org.costate.core.Scheme;
import org.costate.core.internal.model.CompiledModel;
import org.costate.symbolic.internal.print.Derivation;
import org.costate.symbolic.internal.print.Notation;
import org.costate.tape.internal.graph.Tape;
import org.hipparchus.analysis.differentiation.Gradient;
import org.junit.jupiter.api.Test;

class DerivationTest {
    private static final List<String> NAMES = List.of("x", "y", "a", "b");
    private static final String REST = "\nparameter a, b\ny' = 0\nx(0) = 0\ny(0) = 0";

    @Test
    void constantsArePrintedAsTheirValues() {
        String rest = "\nparameter k = 1\nx(0) = 0\nobserve x";
        Derivation named = new Derivation(
                Formulas.compile("constant g = 9.81, c = 2, m = c*g\nx' = -g*x^c + k*x/m" + rest),
                Scheme.AUTO,
                Notation.PLAIN);
        Derivation literal =
                new Derivation(Formulas.compile("x' = -9.81*x^2 + k*x/(2*9.81)" + rest), Scheme.AUTO, Notation.PLAIN);
        assertThat(List.of(named.rates(), named.byState(), named.byParameter()))
                .isEqualTo(List.of(literal.rates(), literal.byState(), literal.byParameter()));
    }

    @Test
    void printedDerivativesReadBackAsTheTrueOnes() {
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed);
            RandomFormula formula = RandomFormula.of(random, NAMES, 4);
            double[] point = random.doubles(NAMES.size(), -2, 2).toArray();
            Gradient expected = formula.function()
                    .apply(IntStream.range(0, 4)
                            .mapToObj(i -> Gradient.variable(4, i, point[i]))
                            .toArray(Gradient[]::new));
            Derivation derivation =
                    new Derivation(Formulas.compile("x' = " + formula.text() + REST), Scheme.EULER, Notation.PLAIN);
            Map<String, String> slopes = new HashMap<>(derivation.byState().get("x"));
            slopes.putAll(derivation.byParameter().get("x"));
            assertThat(read(derivation, derivation.rates().get("x"), point))
                    .isCloseTo(expected.getValue(), within(1e-9));
            for (int i = 0; i < NAMES.size(); i++) {
                assertThat(read(derivation, slopes.getOrDefault(NAMES.get(i), "0"), point))
                        .isCloseTo(expected.getPartialDerivative(i), within(1e-8));
            }
        }
    }

    private static double read(Derivation derivation, String formula, double[] point) {
        StringBuilder text =
                new StringBuilder("parameter x, y, a, b\nconstant w_x = 0, w_y = 0\nreport result = " + formula + "\n");
        derivation.parts().forEach((name, part) -> text.append(name + " = " + part + "\n"));
        return CompiledModel.of(Formulas.compile(text.toString()))
                .definition()
                .equations()
                .reports()
                .evaluate(point)[0];
    }

    @Test
    void nestedDefinitionsStayShort() {
        Model model = Formulas.compile("d[0] = a*x\nd[i] = sin(d[i-1])*d[i-1] + b for i in 1..30\nx' = d[30]" + REST);
        Derivation derivation = new Derivation(model, Scheme.RK4, Notation.PLAIN);
        assertThat(derivation.parts().toString()).hasSizeBetween(100, 50_000);
        Tape rates = CompiledModel.of(model).definition().equations().rates();
        assertThat(read(derivation, derivation.rates().get("x"), values(0.3, 0, 0.5, 0.1)))
                .isCloseTo(rates.evaluate(values(0.5, 0.1), values(), values(0.3, 0))[0], within(1e-13));
    }

    @Test
    void functionsThatAreMadeOfOthersPrintAsTyped() {
        Model model = Formulas.compile("x' = if(x != y, ceil(a*x), floor(x))*erf(b) + atan(y)" + REST);
        Derivation plain = new Derivation(model, Scheme.EULER, Notation.PLAIN);
        assertThat(plain.rates().get("x")).isEqualTo("if(x != y, ceil(a*x), floor(x))*erf(b) + atan(y)");
        assertThat(plain.byState().get("x").get("y")).isEqualTo("1/(1 + y^2)");
        assertThat(new Derivation(model, Scheme.EULER, Notation.LATEX).rates().get("x"))
                .contains(
                        "x \\ne y",
                        "\\left\\lceil a \\, x \\right\\rceil",
                        "\\lfloor x",
                        "\\operatorname{erf}",
                        "\\arctan");
    }

    @Test
    void theStagesOfAlgebraicEquationsArePrintedWithTheirTranspose() {
        Model model = Formulas.compile("algebraic z = 1\n0 = z^3 - x\nx' = -z\nx(0) = 1");
        Derivation derivation = new Derivation(model, Scheme.IMPLICIT_EULER, Notation.PLAIN);
        assertThat(derivation.forward())
                .map(Object::toString)
                .containsSubsequence("Z_1 = Y[n] + u_1 + h*k_1", "k_1 = M*f(tau_1, Z_1)", "0 = (I - M)*f(tau_1, Z_1)");
        assertThat(derivation.backward())
                .map(Object::toString)
                .containsSubsequence("0 = (I - M)*(lambda[n+1] + v_1)", "M*w_1 = h*M*(lambda[n+1] + v_1)");
        assertThat(new Derivation(model, Scheme.AUTO, Notation.PLAIN).scheme()).isEqualTo(Scheme.STIFF);
    }

    @Test
    void eventsHaveTheirJumpConditions() {
        String ball = "parameter e = 0.8, floor = 0\nh' = v\nv' = -9.8\nh(0) = 2\nv(0) = 0\nobserve h";
        assertThat(new Derivation(Formulas.compile(ball), Scheme.AUTO, Notation.PLAIN).jumps())
                .isEmpty();
        Derivation bouncing =
                new Derivation(Formulas.compile(ball + "\nwhen h < floor: v = -e*v"), Scheme.AUTO, Notation.PLAIN);
        assertThat(bouncing.jumps().stream()
                        .flatMap(passage -> passage.lines().stream())
                        .map(Object::toString))
                .containsSubsequence(
                        "lambda_before = (∂R/∂Y)ᵀ*lambda_after + mu*∂T/∂Y",
                        "∂T/∂a = -(∂g/∂a)/(∂g/∂t + (∂g/∂Y)*f_before)",
                        "g_1 = h - floor",
                        "∂g_1/∂floor = -1",
                        "R_v = -e*v",
                        "∂R_v/∂e = -v");
    }

    @Test
    void namesAreSetAsInAPaperAndStayText() {
        assertThat(Stream.of("alpha", "T_out", "k12", "A[1,2]", "x(start)", "Ω_a_b", "_x")
                        .map(Notation.LATEX::name))
                .containsExactly(
                        "\\alpha",
                        "T_{\\mathrm{out}}",
                        "k_{12}",
                        "A_{1,2}",
                        "x(\\mathrm{start})",
                        "\\Omega_{\\mathrm{a\\_b}}",
                        "\\mathrm{\\_x}");
        assertThat(Notation.LATEX.name("\\input{x}$")).doesNotContain("\\input", "$");
    }
}
