package org.costate.tape.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.tape.internal.compiler.BytecodeCompiler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the facts of each operation against each other, so that a new one is checked with no line here. */
class OperationTest {
    private static final double[] NONE = {};
    private static final double[] SAMPLES = {-2.3, -1, -0.4, 0, 0.7, 1, 1.9, Double.POSITIVE_INFINITY, Double.NaN};

    private static Tape tapeOf(Operation operation) {
        Graph graph = new Graph();
        int[] operands = new int[3];
        for (int position = 0; position < operation.arity(); position++) {
            operands[position] = graph.load(Port.STATE, position);
        }
        return graph.tape(graph.apply(operation, operands[0], operands[1], operands[2]));
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"CONSTANT", "LOAD"})
    void aKernelComputesWhatTheInterpreterDoes(Operation operation) {
        Kernel kernel = new BytecodeCompiler().compile(tapeOf(operation)).get();
        kernel.prepare(NONE);
        double[] result = new double[1];
        for (double a : SAMPLES) {
            for (double b : SAMPLES) {
                kernel.run(NONE, new double[] {a, b, 5}, NONE, result, NONE);
                assertThat(result).containsExactly(operation.apply(a, b, 5));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"CONSTANT", "LOAD", "SELECT", "AND", "OR", "NOT", "OR_ELSE"})
    void theDerivativeIsThatOfTheValueAndTheDomainIsWhereThereIsOne(Operation operation) {
        Tape tangent = new BytecodeCompiler().tangent(tapeOf(operation), new Variables(2, 0, 0, 0));
        double step = 1e-6;
        for (double a : new double[] {-2.3, -0.4, 0.7, 1.9}) {
            double b = operation == Operation.POWER && a > 0 ? 1.3 : -0.9;
            boolean defined = !Double.isNaN(operation.apply(a, b, 0));
            if (operation != Operation.POWER) {
                assertThat(a > operation.domainStart() && a < operation.domainEnd())
                        .isEqualTo(defined);
            }
            if (defined) {
                double change = operation.apply(a + step, b + 2 * step, 0) - operation.apply(a - step, b - 2 * step, 0);
                assertThat(tangent.evaluate(NONE, NONE, new double[] {a, b}, new double[] {1, 2})[0])
                        .isCloseTo(change / (2 * step), within(1e-7));
            }
        }
    }

    /** The values are from Python's math module. */
    @ParameterizedTest
    @CsvSource({
        "ASINH, -1e-200, 0, -1e-200",
        "ASINH, 0.3, 0, 0.29567304756342244",
        "ASINH, -40.0, 0, -4.382182848065498",
        "ASINH, 1e+300, 0, 691.4686750787736",
        "ACOSH, 1.0000000001, 0, 1.4142136208675862e-05",
        "ACOSH, 3.0, 0, 1.762747174039086",
        "ACOSH, 1e+300, 0, 691.4686750787736",
        "ATANH, 1e-200, 0, 1e-200",
        "ATANH, -0.5, 0, -0.5493061443340548",
        "ATANH, 0.9999999999, 0, 11.859499013855018",
        "ERF, 1e-200, 0, 1.1283791670955125e-200",
        "ERF, 1e-08, 0, 1.1283791670955126e-08",
        "ERF, -0.3, 0, -0.3286267594591274",
        "ERF, 1.2, 0, 0.9103139782296353",
        "ERF, 2.5, 0, 0.999593047982555",
        "ERF, -5.0, 0, -0.9999999999984626",
        "ERF, 1e+200, 0, 1.0",
        "MOD, 7.0, 3.0, 1.0",
        "MOD, -7.0, 3.0, 2.0",
        "MOD, 7.0, -3.0, -2.0",
        "MOD, -7.0, -3.0, -1.0",
        "MOD, 1e+17, 3.0, 1.0",
        "MOD, 1.7, 0.1, 0.09999999999999987",
    })
    void valuesHaveTheirDigits(Operation operation, double a, double b, double expected) {
        assertThat(operation.apply(a, b, 0)).isCloseTo(expected, withinPercentage(1e-12));
    }
}
