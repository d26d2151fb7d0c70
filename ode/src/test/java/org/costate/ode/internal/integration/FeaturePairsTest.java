package org.costate.ode.internal.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.ode.Run.values;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.core.internal.table.Series;
import org.costate.ode.Run;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Adjoint, tangent and differences agree on random models with each feature, and with each two. */
class FeaturePairsTest {
    private static final double[] TIMES = values(0.7, 1.9, 3.1, 4.3);

    /** What each feature adds to the rate of x, and as statements. The digits after a # are drawn. */
    private enum Part {
        TIMED_EVENT("", "at 0.#*a every 1.#*b: x = x*0.# + c*y"),
        CONDITIONAL_EVENT(" + 0.5*on", "on(0) = 1\nwhen y > 0.3#*b after 0.1#*c: on = -on, y -= 0.2*a"),
        DOSE("", "dose AMT into x: lag 0.#*a, fraction 0.#*c, duration 0.#*b"),
        SLIDING(" - 2.#*c*sign(x - 0.#*sin(t))", ""),
        DELAYED_STATE(" - 0.#*delay(y, 0.5#*b)", ""),
        DELAYED_INPUT(" + delay(u, 0.#*a)", ""),
        ALGEBRAIC(" + 0.#*z", "algebraic z = 0.3\n0 = z + z^3 - a*y - 0.#*x");

        private final String term;
        private final String statements;

        Part(String term, String statements) {
            this.term = term;
            this.statements = statements;
        }
    }

    static Stream<List<Part>> pairs() {
        return Stream.of(Part.values())
                .flatMap(first -> Stream.of(Part.values())
                        .filter(second -> second.ordinal() >= first.ordinal())
                        .map(second -> Stream.of(first, second).distinct().toList()));
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void gradientsAgree(List<Part> parts) {
        Random random = new Random(parts.toString().hashCode());
        String template = "parameter a = 1.1, b = 0.9, c = 1.2\ninput u: hold\nx(0) = 0.# + a/2\ny(0) = 0\n"
                + "y' = b*x - 0.#*y + cos(2.#*t) + u/9\nx' = -a*x*y^2 - 0.#*y"
                + parts.stream().map(part -> part.term).collect(Collectors.joining())
                + parts.stream().map(part -> "\n" + part.statements).collect(Collectors.joining());
        String model = Pattern.compile("#").matcher(template).replaceAll(digits -> "" + (300 + random.nextInt(600)));
        List<Series> input = List.of(Run.input(values(0, 1, 2.2, 5), 0.3, -0.8, 0.6, 0));
        List<DoseRecord> doses = parts.contains(Part.DOSE)
                ? List.of(
                        new DoseRecord(0, 0, 1, 0),
                        new DoseRecord(1.2, 0, 2, DoseRecord.MODELLED),
                        new DoseRecord(2.5, 0, 1, 3))
                : List.of();
        Stepping adaptive = Stepping.defaults().withTolerance(1e-10);
        new Run(model, adaptive, input, doses, TIMES).assertGradientsAgree(1e-5);
        new Run(model, Stepping.of(Scheme.CRANK_NICOLSON).withStep(0.11), input, doses, TIMES)
                .assertGradientsAgree(1e-6);
        assertThat(new Run(model, adaptive.withMemoryBudget(3000), input, doses, TIMES).adjointGradient())
                .containsExactly(new Run(model, adaptive, input, doses, TIMES).adjointGradient());
    }
}
