package org.costate.tape.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RangeTapeTest {
    private static final double[] NONE = {};
    private static final int STEPS = 40;

    private final Graph graph = new Graph();
    private final int x = graph.load(Port.STATE, 0);
    private final int y = graph.load(Port.STATE, 1);

    private int formula(Operation operation, int second) {
        int small = graph.apply(Operation.LESS, x, graph.one());
        if (operation == Operation.SELECT) {
            return graph.apply(operation, small, x, second);
        }
        if (operation.family() == Operation.Family.LOGIC) {
            return graph.apply(
                    operation, small, operation.arity() > 1 ? graph.apply(Operation.LESS, second, graph.one()) : 0);
        }
        return graph.apply(operation, x, operation.arity() > 1 ? second : 0);
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"CONSTANT", "LOAD"})
    void everyValueLiesInTheRangeAndAPointHasNoWidth(Operation operation) {
        Random random = new Random(operation.ordinal());
        int defined = 0;
        for (int trial = 0; trial < 100; trial++) {
            Tape tape =
                    graph.tape(formula(operation, trial % 2 == 0 ? y : graph.constant((random.nextInt(13) - 6) / 2.0)));
            Tape ranges = RangeTape.of(tape);
            double[] box = new double[4];
            for (int side = 0; side < 2; side++) {
                box[2 * side] = (random.nextInt(33) - 16) / 4.0;
                box[2 * side + 1] = box[2 * side] + random.nextInt(3) * random.nextInt(11) / 4.0;
            }
            double[] ends = ranges.evaluate(NONE, NONE, box);
            for (int sample = 0; sample <= STEPS; sample++) {
                double a = box[0] + (box[1] - box[0]) * sample / STEPS;
                double b = box[2] + (box[3] - box[2]) * random.nextInt(STEPS + 1) / STEPS;
                double value = tape.evaluate(NONE, NONE, new double[] {a, b})[0];
                if (Double.isFinite(value)) {
                    defined++;
                    assertThat(value).as("at %s, %s", a, b).isBetween(ends[0] - 1e-12, ends[1] + 1e-12);
                    double[] point = ranges.evaluate(NONE, NONE, new double[] {a, a, b, b});
                    assertThat(a == 0 ? 0 : point[1] - point[0])
                            .as("at %s, %s", a, b)
                            .isZero();
                }
            }
        }
        assertThat(defined).isGreaterThan(300);
    }

    private double[] range(int node, double low, double high) {
        return RangeTape.of(graph.tape(node)).evaluate(NONE, NONE, new double[] {low, high});
    }

    @Test
    void theRangeOfAPulseIsItsTrueOne() {
        int offset = graph.apply(Operation.DIVIDE, graph.subtract(x, graph.constant(5)), graph.constant(0.01));
        int pulse = graph.apply(Operation.EXP, graph.negate(graph.apply(Operation.MULTIPLY, offset, offset)));
        assertThat(range(pulse, 0, 100)).containsExactly(0, 1);
        assertThat(range(pulse, 5.01, 5.02)).containsExactly(new double[] {Math.exp(-4), Math.exp(-1)}, within(1e-12));
    }

    @Test
    void wavesAndTeethReachOnlyTheExtremesThatTheyPass() {
        assertThat(range(graph.apply(Operation.SIN, x), 1, 4)).containsExactly(Math.sin(4), 1);
        assertThat(range(graph.apply(Operation.COS, x), 0.5, 3)).containsExactly(Math.cos(3), Math.cos(0.5));
        int hour = graph.apply(Operation.MOD, x, graph.constant(24));
        assertThat(range(hour, 25, 30)).containsExactly(1, 6);
        assertThat(range(hour, 23, 25)).containsExactly(0, 24);
        assertThat(range(graph.apply(Operation.SQRT, x), -1, 4)).containsExactly(0, 2);
    }
}
