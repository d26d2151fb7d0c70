package org.costate.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Linearization;
import org.costate.core.Loss;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ProblemTest {
    private static final Dataset DECAY = Models.data(Boxes.grid(15, 4), t -> 3 * Math.exp(-0.7 * t), 0.2, 1);
    private static final String PLAIN = "parameter k = 1 in [0, 9]\ny' = -k*y\ny(0) = 2 in [0, 9]\nobserve y";

    static Stream<Problem> costs() {
        Problem plain = Models.problem(PLAIN, DECAY);
        Problem penalized = Models.source(
                "parameter a(t) = 1: knots 7, penalty l2 0.3, penalty h1 0.2, penalty h2 0.1", "observe y", 15, 0.1);
        Problem likelihood =
                Models.problem(PLAIN + ": sd s + c*abs(measured)\nparameter s = 0.3\nparameter c = 0.1", DECAY);
        return Stream.of(
                plain,
                plain.withLoss(Loss.huber(0.3)),
                plain.withLoss(Loss.cauchy(0.3)).withHoldout(0.3),
                plain.withFixed("k", 0.5),
                penalized,
                penalized.withFixed("a[3]", 2),
                likelihood,
                likelihood.withHoldout(0.2));
    }

    @ParameterizedTest
    @MethodSource("costs")
    void everyCostHasItsExactGradientAndConsistentProducts(Problem problem) {
        Random random = new Random(1);
        double[] point = Arrays.stream(problem.start())
                .map(value -> value * (1 + 0.3 * random.nextDouble()))
                .toArray();
        Linearization linear = problem.linearize(point);
        double[] direction = random.doubles(point.length).toArray();
        double[] weights = random.doubles(linear.residuals().length).toArray();
        double[] product = new double[weights.length];
        double[][] columns = linear.jacobianColumns();
        for (int j = 0; j < point.length; j++) {
            double[] above = point.clone();
            double[] below = point.clone();
            above[j] += 1e-5;
            below[j] -= 1e-5;
            double difference = (problem.cost(above) - problem.cost(below)) / 2e-5;
            assertThat(linear.gradient()[j]).isCloseTo(difference, within(1e-5 * (1 + Math.abs(difference))));
            assertThat(Vectors.dot(columns[j], linear.residuals())).isCloseTo(linear.gradient()[j], within(1e-9));
            Vectors.addScaled(product, direction[j], columns[j]);
        }
        assertThat(linear.multiply(direction)).containsExactly(product, within(1e-10));
        assertThat(Vectors.dot(linear.multiplyTransposed(weights), direction))
                .isCloseTo(Vectors.dot(product, weights), within(1e-9));
    }

    /** On 0..10 with knots at 0, 5, 10, the function 1, 3, 1 is a tent over its start. */
    @ParameterizedTest
    @CsvSource({"l2, 13.333333333333", "h1, 1.6", "h2, 0.128"})
    void penaltiesAreHalfTheWeightTimesTheirIntegral(String norm, double integral) {
        double[] tent = {1, 3, 1};
        double without =
                Models.source("parameter a(t) = 1: knots 3", "observe y", 5, 0).cost(tent);
        double with = Models.source("parameter a(t) = 1: knots 3, penalty " + norm + " 6", "observe y", 5, 0)
                .cost(tent);
        assertThat(with - without).isCloseTo(3 * integral, within(1e-9));
    }

    @Test
    void namesStandForAllTheirCopiesUnlessOneIsNamed() {
        Dataset runs = Dataset.ofExperiments(new TreeMap<>(Map.of("A", DECAY, "B", DECAY)));
        Problem problem = Models.problem(PLAIN.replace("[0, 9]\ny'", "[0, 9]: per experiment\ny'"), runs)
                .withStarts(Map.of("k", 3.0, "k@B", 4.0));
        assertThat(problem.start()[problem.indexOf("k@A")]).isEqualTo(3);
        assertThat(problem.withFixed("k").fixed()).containsOnly(Map.entry("k@A", 3.0), Map.entry("k@B", 4.0));
        assertThat(problem.withHoldout(0.2).points()).isEqualTo(24);
    }

    @Test
    void mistakesAreNamed() {
        Problem problem = Models.problem(PLAIN, DECAY);
        assertThatThrownBy(() -> problem.cost(new double[] {-1, 1}))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("bounds");
        assertThatThrownBy(() -> problem.cost(new double[1])).hasMessageContaining("2 unknowns");
        assertThatThrownBy(() -> problem.withHoldout(1)).hasMessageContaining("withHoldout");
        assertThatThrownBy(() -> problem.withHoldout(0.001)).hasMessageContaining("larger fraction");
        assertThatThrownBy(() -> Loss.huber(0)).hasMessageContaining("Loss.withScale");
        Problem likelihood = Models.problem(PLAIN + ": sd s\nparameter s = 1", DECAY);
        assertThatThrownBy(() -> likelihood.withLoss(Loss.huber(1))).hasMessageContaining("leave out Problem.withLoss");
    }

    @Test
    void aParameterThatTheModelFixesIsHeldAsOneThatTheProblemFixes() {
        Model model = Formulas.compile("parameter k = 1, a = 2\ny' = -k*y\ny(0) = a\nobserve y");
        Dataset data = Models.data(Boxes.grid(9, 4), t -> 3 * Math.exp(-t), 0.1, 1);
        Problem early = Problem.of(model.withFixed("a"), data).withFixed("a", 3);
        Problem late = Problem.of(model, data).withFixed("a", 3);
        assertThat(early.fixed()).isEqualTo(late.fixed()).containsOnly(Map.entry("a", 3.0));
        assertThat(early.linearize(early.start()).jacobianColumns())
                .isDeepEqualTo(late.linearize(late.start()).jacobianColumns());
    }

    @Test
    void aBlackBoxIsNotDifferencedInWhatIsFixedAndItsNamesAreNotParsed() {
        AtomicInteger calls = new AtomicInteger();
        Problem problem = BlackBox.ofResiduals(List.of(Parameter.of("k", 1), Parameter.of("k@home", 1)), 2, p -> {
                    calls.incrementAndGet();
                    return new double[] {p[0] - 2, p[1] - 3};
                })
                .problem()
                .withFixed("k");
        assertThat(problem.linearize(problem.start()).gradient()).containsExactly(new double[] {-2}, within(1e-9));
        assertThat(calls).hasValue(3);
    }
}
