package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.symbolic.Harness.assertClose;
import static org.costate.symbolic.Harness.data;
import static org.costate.symbolic.Harness.dot;
import static org.costate.symbolic.Harness.values;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AdjointsTest {
    private static final String DECLARATIONS = """
            parameter a = 0.7, b = 1.3, c = 0.4
            parameter g(t) = 0.3: knots 4
            input u: pchip
            input w: hold
            x(0) = 0.5 in [-9, 9]
            y(0) = a*b
            z(0) = first(u)
            observe m = c*x + y^2 + g: sd 0.5 + 0.1*abs(measured)
            observe n = exp(z): log
            """;

    /** Uneven instants with replicates, missing cells, and data at the first instant. */
    static Dataset randomData(Random random) {
        double[] times = values(0, 0.2, 0.2, 0.45, 0.9, 1.1, 1.7, 2);
        double[] first = random.doubles(times.length, 0.5, 2).toArray();
        first[3] = Double.NaN;
        return data(
                        "t",
                        times,
                        "m",
                        first,
                        "n",
                        random.doubles(times.length, 0.5, 2).toArray())
                .and(data(
                        "t",
                        values(0, 0.6, 1.3, 2),
                        "u",
                        random.doubles(4).toArray(),
                        "w",
                        random.doubles(4).toArray()));
    }

    static String randomModel(Random random, boolean linear) {
        List<String> names = linear ? List.of("a", "b", "c") : List.of("a", "b", "c", "x", "y", "z", "u", "g", "t");
        Supplier<String> term =
                () -> "tanh(" + RandomFormula.smooth(random, names, 2).text() + ")";
        return DECLARATIONS
                + "x' = " + term.get() + "*y - a*x + b*g + u*w\n"
                + "(1 + c)*y' + 0.3*z' = " + term.get() + "*z - y + t\n"
                + "z' - 0.2*b*y' = " + term.get() + "*x - c*z + " + term.get() + "*u\n";
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void adjointsAreTheTransposeOfTangentsOnRandomModels(Scheme scheme) {
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            Stepping stepping = Stepping.of(scheme).withStep(0.25).withTolerance(1e-10);
            Harness harness = new Harness(randomModel(random, scheme == Scheme.EXACT), randomData(random), stepping);
            harness.assertGradientsAgree(2e-6);
            double[] direction = random.doubles(harness.point.length, -1, 1).toArray();
            double[] weights =
                    random.doubles(harness.residuals.values().length, -1, 1).toArray();
            double[] forward = new double[weights.length];
            double[] backward = new double[direction.length];
            harness.multiply(direction, forward);
            harness.multiplyTransposed(weights, backward);
            assertThat(dot(forward, weights))
                    .isCloseTo(dot(direction, backward), within(1e-11 * Math.sqrt(dot(forward, forward))));
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void checkpointsChangeNothing(Scheme scheme) {
        Random random = new Random(5);
        String model = randomModel(random, scheme == Scheme.EXACT)
                .replace("u*w", scheme == Scheme.EXACT ? "if(t < b, u, 1)" : "if(x < 0.6, 2, 1)");
        Dataset data = randomData(random);
        Stepping stepping = Stepping.of(scheme).withStep(0.05);
        Harness whole = new Harness(model, data, stepping);
        Harness segmented = new Harness(model, data, stepping.withMemoryBudget(700));
        assertThat(segmented.adjointGradient()).containsExactly(whole.adjointGradient());
        assertThat(segmented.tangentGradient()).containsExactly(whole.tangentGradient());
    }

    @Test
    void exactDerivativesHoldOnJitteringStiffSteps() {
        Random random = new Random(3);
        double[] times = IntStream.range(0, 200)
                .mapToDouble(i -> i + (i % 40 == 0 ? 0.4 : 0.001) * random.nextDouble())
                .toArray();
        Dataset data = data(
                "t",
                times,
                "u",
                random.doubles(200).toArray(),
                "y",
                random.doubles(200).toArray());
        String model =
                "parameter k = 40, r = 0.2\ninput u\nx' = k*(u - x) + y\ny' = r*(x - y)\nx(start) = k/50\ny(start) = 0\nobserve y";
        Harness exact = new Harness(model, data, Stepping.defaults());
        exact.assertGradientsAgree(1e-7);
        assertClose(
                exact.adjointGradient(),
                new Harness(model, data, Stepping.of(Scheme.EXPLICIT).withTolerance(1e-11)).adjointGradient(),
                1e-8);
    }

    @Test
    void experimentsShareSomeUnknownsAndKeepOthers() {
        Map<String, Dataset> runs = new LinkedHashMap<>();
        runs.put("A", data("t", values(1, 2), "y", values(1, 0.5)));
        runs.put("B", data("t", values(0.5, 3), "y", values(2, 0.2)));
        String model =
                "parameter k = 0.4\nparameter y0 = 2: per experiment\ny' = -k*y^2\ny(0) = y0\nobserve y\nreport r = k*y0\nreport s = 1/k";
        Harness harness = new Harness(model, Dataset.ofExperiments(runs), Stepping.defaults());
        assertThat(harness.source.parameters().stream().map(Parameter::name)).containsExactly("k", "y0@A", "y0@B");
        assertThat(harness.source.reports(values(2, 3, 5)).stream().map(report -> report.name() + "=" + report.value()))
                .containsExactlyInAnyOrder("r@A=6.0", "r@B=10.0", "s=0.5");
        harness.assertGradientsAgree(1e-6);
    }

    @Test
    void anEstimatedDeviationHasTheDerivativesOfItsLogarithm() {
        Harness harness = new Harness(
                "parameter k = 2, s = 0.5\ninput x\nobserve y = k*x: sd s^2*measured",
                data("x", values(1, 3), "y", values(4, 8)),
                Stepping.defaults());
        double[][] columns = new double[2][2];
        double[][] scaleColumns = new double[2][2];
        harness.cost(harness.point);
        harness.residuals.jacobian(columns, scaleColumns);
        assertThat(columns).isDeepEqualTo(new double[][] {{1, 1.5}, {0, 0}});
        assertThat(scaleColumns).isDeepEqualTo(new double[][] {{0, 0}, {4, 4}});
        double[] product = new double[2];
        harness.residuals.multiplyTransposed(values(1, 2), values(3, 4), product);
        assertThat(product).containsExactly(4, 28);
    }

    @ParameterizedTest
    @EnumSource(names = {"EXPLICIT", "STIFF"})
    void derivativesAreResolvedWhereTheStatesAreTrivial(Scheme scheme) {
        Harness harness = new Harness(
                "parameter a = 0\ny' = a*sin(50*t) - y^3\ny(0) = 0\nobserve y",
                data("t", values(3), "y", values(1)),
                Stepping.of(scheme));
        assertThat(harness.jacobian()[0][0]).isCloseTo((1 - Math.cos(150)) / 50, within(1e-6));
        Harness atRest = new Harness(
                "parameter a = 2\ny' = 300*(a^2 - y^2)\ny(0) = 2\nobserve y",
                data("t", values(3), "y", values(1)),
                Stepping.of(scheme));
        assertThat(atRest.jacobian()[0][0]).isCloseTo(1, within(1e-5));
    }

    @ParameterizedTest
    @EnumSource(
            names = {"EXACT"},
            mode = EnumSource.Mode.EXCLUDE)
    void harmlessInfinitiesGiveNoNaN(Scheme scheme) {
        for (String rate : List.of(
                "x^n",
                "n*sqrt(x)",
                "n*x^0.3 + n*sqrt(r)",
                "if(x > 0.2, n*log(x), n)",
                "n*sqrt(max(x - 1, 0))",
                "n/(1 + exp(900*(1.7 - x)))")) {
            String model = "parameter v = 1.1, n = 1.5\nx' = v\nr' = -v*r\ny' = " + rate
                    + "\nx(0) = 0\nr(0) = 0\ny(0) = 0\nobserve y";
            new Harness(
                            model,
                            data("t", values(0.5, 2), "y", values(1, 3)),
                            Stepping.of(scheme).withStep(0.13).withTolerance(1e-10))
                    .assertGradientsAgree(2e-4);
        }
    }

    @ParameterizedTest
    @EnumSource(Scheme.class)
    void aDerivativeThatIsInfiniteIsReportedWithItsFormula(Scheme scheme) {
        Harness harness = new Harness(
                "parameter k = 0\ny' = sqrt(k) - y\ny(0) = 1\nobserve y",
                data("t", values(1), "y", values(1)),
                Stepping.of(scheme));
        for (Runnable way : List.<Runnable>of(harness::tangentGradient, harness::adjointGradient)) {
            assertThatThrownBy(way::run)
                    .isInstanceOf(ModelFailureException.class)
                    .hasMessageContainingAll("model:2", "sqrt(k)", "respect to k");
        }
    }
}
