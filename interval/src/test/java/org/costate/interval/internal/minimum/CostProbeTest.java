package org.costate.interval.internal.minimum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.Simulated;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bounds on a box must hold the cost that a fit computes, at sampled points. The measurements are simulated. */
class CostProbeTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ": sd 0.05 + 0.1*t",
                ": relative",
                ": log, sd 0.1",
                ": sd s/20\nobserve y = x: relative, sd 0.3",
                ": relative, sd 0.02 + k*abs(x)/10"
            })
    void noPointCostsLessThanTheBoundAndNoCheapPointIsCutOff(String noise) {
        Random random = new Random(7);
        Model model = Formulas.compile(
                "parameter k in [0.2, 3]\nparameter s in [0.5, 2]: per experiment\nconstant c in [0, 0.2]\nx' = c - x^2/k\nx(0) = s\nobserve x"
                        + noise);
        double[] times = Simulated.times(0.5, 4);
        Supplier<Dataset> table = () -> Dataset.of(Map.of(
                "t",
                times,
                "y",
                new double[] {0.7, 0, 0.5, 0.3},
                "x",
                Arrays.stream(times)
                        .map(t -> 1.1 / (1 + t) + 0.05 * random.nextDouble())
                        .toArray()));
        Dataset data = Dataset.ofExperiments(new TreeMap<>(Map.of("A", table.get(), "B", table.get())));
        Problem problem = Problem.of(model, data);
        CostProbe probe = new CostProbe(new CostFormulas(model, data, Integration.defaults()), () -> false);
        int narrowed = 0;
        for (int trial = 0; trial < 6; trial++) {
            double radius = 0.3 * Math.pow(0.6, trial);
            Interval[] box = random.doubles(3, 0.9, 1.1)
                    .mapToObj(middle -> Interval.of(middle - radius, middle + radius))
                    .toArray(Interval[]::new);
            List<double[]> points = Stream.generate(() -> Simulated.point(random, box))
                    .limit(25)
                    .toList();
            double[] costs = points.stream().mapToDouble(problem::cost).toArray();
            double ceiling = Arrays.stream(costs).sorted().toArray()[3];
            CostProbe.Finding finding = probe.apply(new CostProbe.Task(box, ceiling + 1e-5));
            for (int index = 0; index < costs.length; index++) {
                double[] point = points.get(index);
                assertThat(costs[index]).isGreaterThan(finding.least() - 1e-5);
                assertThat(costs[index] > ceiling
                                || IntStream.range(0, 3).allMatch(side -> finding.kept()[side].contains(point[side])))
                        .isTrue();
            }
            narrowed += Arrays.equals(finding.kept(), box) ? 0 : 1;
            Interval exact = probe.cost(
                    Arrays.stream(points.get(0)).mapToObj(Interval::of).toArray(Interval[]::new));
            assertThat(exact.midpoint()).isCloseTo(costs[0], within(1e-5 * (1 + Math.abs(costs[0]))));
        }
        assertThat(narrowed).isPositive();
    }
}
