package org.costate.interval.internal.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.binding.Binding;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.RandomFormulas;
import org.costate.interval.Simulated;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each Taylor model must lie within its radius of the sampled truth, point by point. That is far more than its range. */
class PredictorTest {
    private static final String ENZYME =
            "x' = -a*(0.1 - y)*x + 100*y\ny' = a*(0.1 - y)*x - (100 + b)*y\nx(0) = 1\ny(0) = 0";
    private static final String TURNING = "x' = b*y\ny' = -x - z/4\nz' = -a*(z - x*y)\nx(0) = 1\ny(0) = 0\nz(0) = 1";
    private static final String KINKED = "x' = -b*abs(y - 0.5)\ny' = a*(x^2 - y)\nx(0) = 0.7\ny(0) = 0";
    private static final String WALLS =
            "b*x' = (y - x)*100/a + sin(t)\n2*y' = (x - y)*100/a - y/(a*b)\nx(0) = 3\ny(0) = 1";
    private static final String FAST_WALLS = "x' = ((y - x)*1e4/a + t)/b\ny' = (x - y)*1e4/a - y\nx(0) = 3\ny(0) = 1";

    private static Predictor predictor(Model model, double[] times, BooleanSupplier stop) {
        ModelDefinition definition = CompiledModel.of(model).definition();
        Dataset data = Dataset.of(Map.of("t", times, "x", new double[times.length]));
        return Predictor.sharp(
                Predictor.Plan.of(
                        Constraints.of(definition, Binding.forFit(definition, data), 0), Integration.defaults()),
                stop);
    }

    /** Returns the greatest radius, as a share of its model's spread. */
    private static double check(String equations, Random random) {
        Model model = Formulas.compile(
                "parameter a in [160, 240]\nparameter b in [1.8, 2.4]\nobserve x: within 1\n" + equations);
        Predictor predictor = predictor(model, Simulated.times(0.5, 3), () -> false);
        BoxAxes sides = predictor.constraints().sides();
        Interval[] box = sides.ranges();
        predictor.begin(box);
        List<Prediction> predictions = IntStream.range(0, 3)
                .mapToObj(number -> predictor.reach(number) ? predictor.prediction(0) : null)
                .toList();
        assertThat(predictions).as(equations).doesNotContainNull();
        for (int sample = 0; sample < 4; sample++) {
            double[] point = Simulated.point(random, box);
            double[] variables = IntStream.range(0, 2)
                    .mapToDouble(side -> sides.warp(side)
                            .toVariable(box[side], Interval.of(point[side]))
                            .midpoint())
                    .toArray();
            double[][] truth = Simulated.states(model, point, time -> 0, 0.5, 3, 1000);
            for (int number = 0; number < 3; number++) {
                Prediction prediction = predictions.get(number);
                assertThat(prediction.linearize(variables, new double[2]))
                        .as(equations)
                        .isCloseTo(truth[number][0], within(prediction.model().radius() + 1e-8));
            }
        }
        return predictions.stream()
                .mapToDouble(one -> one.model().radius() / one.model().spread())
                .max()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {ENZYME, TURNING, KINKED, WALLS, FAST_WALLS})
    void stiffModelsAndReciprocalsHoldTheTruthClosely(String equations) {
        assertThat(check(equations, new Random(1))).isLessThan(0.1);
    }

    @Test
    void soDoRandomModelsWithAFastState() {
        Random random = new Random(2);
        for (int trial = 0; trial < 4; trial++) {
            check(
                    "x(0) = 0.5\ny(0) = 0\nx' = -b*x/2 + " + RandomFormulas.smooth(random, 1, "x", "y") + "/4\ny' = a*("
                            + RandomFormulas.smooth(random, 1, "x", "t") + "/4 - y)",
                    random);
        }
    }

    /** The solution is cos(t) for any rate, and the predictor asks whether to stop once in each step. */
    @Test
    void theFastRateDoesNotLimitTheSteps() {
        AtomicInteger steps = new AtomicInteger();
        Model model = Formulas.compile(
                "parameter k in [1e7, 1.1e7]\nx' = k*(cos(t)^3 + cos(t) - x^3 - x) - sin(t)\nx(0) = 1\nobserve x: within 1");
        Predictor predictor = predictor(model, new double[] {3}, () -> steps.incrementAndGet() > 500);
        predictor.begin(predictor.constraints().sides().ranges());
        assertThat(predictor.reach(0)).isTrue();
        Interval x = predictor.range(0, predictor.prediction(0));
        assertThat(x.contains(Math.cos(3))).isTrue();
        assertThat(x.width()).isLessThan(1e-5);
    }
}
