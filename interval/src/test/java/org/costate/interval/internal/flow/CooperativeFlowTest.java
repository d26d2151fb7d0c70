package org.costate.interval.internal.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.binding.Binding;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.Simulated;
import org.costate.interval.internal.problem.EnclosedExperiment;
import org.costate.interval.internal.problem.ParameterRanges;
import org.costate.interval.internal.problem.SegmentGrid;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.Test;

/** The crude bounds of random heat networks, over ranges of up to a decade. */
class CooperativeFlowTest {
    private static final int SPANS = 5;

    private static Model network(Random random, String drive) {
        StringBuilder text = new StringBuilder("input u\n");
        for (String name : List.of("c", "d", "r", "s")) {
            double lower = Math.pow(10, -1 + 1.5 * random.nextDouble());
            text.append("parameter " + name + " in [" + lower + ", "
                    + lower * Math.pow(10, Math.pow(random.nextDouble(), 5)) + "]\n");
        }
        return Formulas.compile(text + "c*x' = (y - x)/r + " + drive
                + "\nd*y' = (x - y)/r + (z - y)*s\nz' = -(z - y)*s - z/2 + 1\nx(0) = 1\ny(0) in [0, 9]\nz(0) = 0");
    }

    private static SegmentGrid grid(EnclosedExperiment experiment) {
        return new SegmentGrid(experiment, new double[0], SPANS);
    }

    private static EnclosedExperiment experiment(Model model, double[] samples) {
        ModelDefinition definition = CompiledModel.of(model).definition();
        Dataset data = Dataset.of(Map.of("t", new double[] {0, 1, 2, 3, 4, 5}, "u", samples));
        return EnclosedExperiment.allOf(
                        definition,
                        Binding.forSimulation(definition, data),
                        ParameterRanges.of(definition, slot -> true))
                .get(0);
    }

    @Test
    void theyHoldEveryTrajectoryThatAgreesWithTheCorrections() {
        Random random = new Random(9);
        int narrowedElsewhere = 0;
        for (int trial = 0; trial < 24; trial++) {
            Model model = network(
                    random, List.of("u", "(u - x)/s", "u^2 - 1", "max(u, 0)").get(trial % 4));
            double[] u = random.doubles(SPANS + 1, -3, 3).toArray();
            EnclosedExperiment experiment = experiment(model, u);
            CooperativeFlow flow = new CooperativeFlow(
                    ValidatedModel.of(experiment.model(), experiment.parameters(), Integration.defaults()));
            double[][] truth = Simulated.states(
                    model,
                    Simulated.point(random, experiment.parameters()),
                    t -> u[(int) t] + t % 1 * (u[(int) t + 1] - u[(int) t]),
                    1,
                    SPANS,
                    400);
            assertThat(flow.start(experiment.parameters())).isTrue();
            for (int span = 0; span < SPANS; span++) {
                assertThat(flow.advance(grid(experiment), span)).isTrue();
                Interval[] part = flow.box();
                Interval hidden = part[1];
                part[0] = part[0].intersect(Interval.of(truth[span][0] - 1e-3, truth[span][0] + 1e-3));
                assertThat(flow.narrow(part)).isTrue();
                narrowedElsewhere += flow.box()[1].width() < 0.99 * hidden.width() ? 1 : 0;
                for (int state = 0; state < 3; state++) {
                    assertThat(Simulated.holds(flow.box()[state], truth[span][state], 1e-6))
                            .isTrue();
                }
            }
        }
        assertThat(narrowedElsewhere).isPositive();
    }

    @Test
    void aStateThatLowersTheRateOfAnotherIsNotTaken() {
        EnclosedExperiment experiment = experiment(
                Formulas.compile("input u\nparameter k in [-0.1, 1]\nx' = k*y + u\ny' = x\nx(0) = 0\ny(0) = 1"),
                new double[6]);
        CooperativeFlow flow = new CooperativeFlow(
                ValidatedModel.of(experiment.model(), experiment.parameters(), Integration.defaults()));
        assertThat(flow.start(experiment.parameters())).isTrue();
        assertThat(flow.advance(grid(experiment), 0)).isFalse();
    }
}
