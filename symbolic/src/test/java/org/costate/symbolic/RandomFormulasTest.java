package org.costate.symbolic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.internal.model.CompiledModel;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;
import org.hipparchus.analysis.differentiation.Gradient;
import org.junit.jupiter.api.Test;

class RandomFormulasTest {
    private static final double[] NONE = {};

    @Test
    void smallKernelsAgreeWithAutomaticDifferentiation() {
        for (int seed = 0; seed < 120; seed++) {
            check(new Random(seed), 3, 4);
        }
    }

    @Test
    void kernelsThatAreSplitAndLoopedAgreeToo() {
        check(new Random(1), 60, 5);
        check(new Random(2), 400, 2);
    }

    private static void check(Random random, int states, int depth) {
        List<String> names = new ArrayList<>();
        IntStream.range(0, states).forEach(i -> names.add("x" + i));
        names.addAll(List.of("I", "ka", "Ka"));
        StringBuilder text = new StringBuilder("parameter I, ka, Ka\n");
        double[] point = random.doubles(names.size(), -2, 2).toArray();
        Gradient[] variables = new Gradient[point.length];
        Arrays.setAll(variables, i -> Gradient.variable(point.length, i, point[i]));
        Gradient[] expected = new Gradient[states];
        for (int i = 0; i < states; i++) {
            RandomFormula formula = RandomFormula.of(random, names, depth);
            text.append("x" + i + "' = " + formula.text() + "\nx" + i + "(0) = 0\n");
            expected[i] = formula.function().apply(variables);
        }
        compare(CompiledModel.of(Formulas.compile(text.toString())), point, expected, random);
    }

    private static void compare(CompiledModel model, double[] point, Gradient[] expected, Random random) {
        Tape rates = model.definition().equations().rates();
        Variables variables = model.definition().variables();
        double[] seed = random.doubles(point.length, -1, 1).toArray();
        SparseJacobian jacobian = model.compiler().jacobian(rates, variables);
        double[] values = run(model, rates, point, seed);
        double[] entries = run(model, jacobian.entries(), point, seed);
        double[] tangent = run(model, model.compiler().tangent(rates, variables), point, seed);
        double[] expectedAdjoint = new double[point.length];
        for (int i = 0; i < expected.length; i++) {
            double[] row = new double[point.length];
            for (int entry = jacobian.rowStarts()[i]; entry < jacobian.rowStarts()[i + 1]; entry++) {
                row[jacobian.columns()[entry]] = entries[entry];
            }
            double product = 0;
            for (int j = 0; j < point.length; j++) {
                assertClose(row[j], expected[i].getPartialDerivative(j));
                product += expected[i].getPartialDerivative(j) * seed[j];
                expectedAdjoint[j] += expected[i].getPartialDerivative(j) * seed[i];
            }
            assertClose(values[i], expected[i].getValue());
            assertClose(tangent[i], product);
        }
        double[] adjoint = run(model, model.compiler().adjoint(rates, variables), point, seed);
        IntStream.range(0, point.length).forEach(j -> assertClose(adjoint[j], expectedAdjoint[j]));
    }

    /** Returns a tape's results, then its sums. */
    private static double[] run(CompiledModel model, Tape tape, double[] point, double[] seed) {
        Kernel kernel = model.compiler().compile(tape).get();
        kernel.prepare(Arrays.copyOfRange(point, model.states().size(), point.length));
        double[] results = new double[tape.resultCount()];
        double[] sums = new double[tape.sumCount()];
        kernel.run(NONE, point, seed, results, sums);
        return DoubleStream.concat(Arrays.stream(results), Arrays.stream(sums)).toArray();
    }

    private static void assertClose(double actual, double expected) {
        if (actual != expected) {
            assertThat(actual).isCloseTo(expected, within(1e-10 * (1 + Math.abs(expected))));
        }
    }
}
