package org.costate.ode.internal.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.ode.internal.scheme.SteppedModel.step;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.Scheme;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.ode.internal.unrolled.UnrolledStepper;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RungeKuttaTest {
    private static final String OSCILLATOR = """
            parameter a, b
            x' = a*y + sin(3*t)*x
            y' = -b*x - y^3
            x(0) = 0
            y(0) = 0
            """;

    /** The start x and y, the parameters a and b, and the two ends of a step. */
    private static final double[] POINT = {0.7, -0.4, 1.3, 2.1, 0.5, 0.8};

    private static final int OUTPUTS = 2 + 2 * ContinuousOutput.COEFFICIENTS;

    /** Those that ship, and three of shapes that none of them has, which stand for one that someone adds. */
    static Stream<Tableau> tableaus() {
        double[][] shampine = {{0}, {0.5, 0}, {0, 0.75, 0}, {2.0 / 9, 1.0 / 3, 4.0 / 9, 0}};
        double[][] midpoint = {{0}, {0.5, 0}, {-1, 2, 0}};
        double[][] uneven = {{0.25}, {0.25, 0.5}};
        Stream<Tableau> added = Stream.of(
                Tableau.of(Scheme.EXPLICIT, shampine, shampine[3], 0, 0.5, 0.75, 1)
                        .withEmbedded(2, 7.0 / 24, 0.25, 1.0 / 3, 0.125),
                Tableau.of(Scheme.EXPLICIT, midpoint, new double[] {0, 1, 0}, 0, 0.5, 1)
                        .withEmbedded(2, 1.0 / 6, 2.0 / 3, 1.0 / 6),
                Tableau.of(Scheme.STIFF, uneven, new double[] {0.5, 0.5}, 0.25, 0.75));
        return Stream.concat(
                Arrays.stream(Scheme.values())
                        .flatMap(scheme -> Tableau.candidates(scheme).stream())
                        .distinct(),
                added);
    }

    @ParameterizedTest
    @MethodSource("tableaus")
    void allDerivativesOfARestoredStepAndItsPolynomialMatchDifferences(Tableau tableau) {
        SteppedModel model = SteppedModel.of(OSCILLATOR, 1, 1);
        RungeKutta stepper = model.continuous(tableau, 1, 0);
        double[][] expected = new double[POINT.length][];
        Arrays.setAll(expected, variable -> difference(model, stepper, variable));
        outputs(model, stepper, POINT);
        double[] record = new double[stepper.recordLength()];
        stepper.save(record, 0);
        step(stepper, 2, 2.1, 1, 1);
        stepper.restore(POINT[4], POINT[5], record, 0);

        for (int variable = 0; variable < POINT.length; variable++) {
            assertThat(tangent(stepper, variable)).containsExactly(expected[variable], within(1e-7));
        }
        double[] weights = new Random(1).doubles(OUTPUTS, -1, 1).toArray();
        double[] costate = Arrays.copyOf(weights, 2);
        double[] gradient = new double[2];
        stepper.continuousOutput().seed(Arrays.copyOfRange(weights, 2, OUTPUTS));
        stepper.adjoint(costate, gradient);
        for (int variable = 0; variable < 4; variable++) {
            assertThat(variable < 2 ? costate[variable] : gradient[variable - 2])
                    .isCloseTo(Blocks.dot(weights, tangent(stepper, variable), OUTPUTS), within(1e-13));
        }
    }

    private static double[] outputs(SteppedModel model, RungeKutta stepper, double[] point) {
        model.context().setCoordinates(Arrays.copyOfRange(point, 2, 4));
        double[] next = step(stepper, point[4], point[5], point[0], point[1]);
        double[] coefficients = new double[OUTPUTS - 2];
        stepper.continuousOutput().values(coefficients);
        return joined(next, coefficients);
    }

    private static double[] difference(SteppedModel model, RungeKutta stepper, int variable) {
        double[] point = POINT.clone();
        point[variable] += 1e-5;
        double[] above = outputs(model, stepper, point);
        point[variable] -= 2e-5;
        double[] below = outputs(model, stepper, point);
        return IntStream.range(0, OUTPUTS)
                .mapToDouble(i -> (above[i] - below[i]) / 2e-5)
                .toArray();
    }

    private static double[] tangent(RungeKutta stepper, int variable) {
        double[] block = {variable == 0 ? 1 : 0, variable == 1 ? 1 : 0};
        if (variable < 4) {
            stepper.tangent(block, variable < 2 ? Directions.single(2) : Directions.each(2, variable - 2));
        } else {
            stepper.shift(5 - variable, variable - 4, block);
        }
        double[] coefficients = new double[OUTPUTS - 2];
        stepper.continuousOutput().tangents(coefficients, 1);
        return joined(block, coefficients);
    }

    private static double[] joined(double[]... parts) {
        return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    }

    @ParameterizedTest
    @MethodSource("tableaus")
    void generatedKernelsAgreeWithArraysOverStepsAndJumps(Tableau tableau) {
        for (String text : List.of(OSCILLATOR, OSCILLATOR.replace("y^3", "y"))) {
            SteppedModel model = SteppedModel.of(text, 1.3, 2.1);
            Stepper generated = UnrolledStepper.of(tableau, model.dynamics(), model.context(), model.rates(), null);
            assertThat(generated).isInstanceOf(UnrolledStepper.class);
            assertThat(threeSteps(generated)).containsExactly(threeSteps(model.continuous(tableau)), within(1e-13));
            assertThat(threeSteps(generated)).containsExactly(threeSteps(model.continuous(tableau, 0)), within(1e-13));
        }
    }

    @ParameterizedTest
    @CsvSource({"EXPLICIT", "STIFF"})
    void theGeneratedTangentWithItsErrorFollowsNewParametersAndDirections(Scheme scheme) {
        SteppedModel model = SteppedModel.of(OSCILLATOR.replace("y^3", "y").replace("a*y", "a*b*y"), 1.3, 2.1);
        Tableau tableau = Tableau.of(scheme);
        EmbeddedStepper generated = UnrolledStepper.of(tableau, model.dynamics(), model.context(), model.rates(), null);
        Directions direction = Directions.single(2);
        for (int turn = 0; turn < 4; turn++) {
            if (turn % 2 == 0) {
                direction.move(turn / 2, 0.5 + turn);
            } else {
                model.context().setCoordinates(new double[] {turn, 0.7});
            }
            assertThat(tangentWithError(generated, direction))
                    .containsExactly(tangentWithError(model.continuous(tableau), direction), within(1e-13));
        }
    }

    private static double[] tangentWithError(EmbeddedStepper stepper, Directions direction) {
        step(stepper, 0.5, 0.8, 0.7, -0.4);
        double[] tangent = {1, -2};
        double[] error = new double[2];
        stepper.tangentWithError(tangent, direction, error);
        return joined(tangent, error);
    }

    private static double[] threeSteps(Stepper stepper) {
        double[] second = step(stepper, 0.2, 0.4, step(stepper, 0, 0.2, 0.7, -0.4));
        double[] third = step(stepper, 0.4, 0.6, second[0] + 1, second[1]);
        double[] record = new double[stepper.recordLength()];
        stepper.save(record, 0);
        step(stepper, 3, 3.1, 1, 1);
        stepper.restore(0.4, 0.6, record, 0);
        double[] block = {1, 2, 3, 4};
        double[] costate = {1, -2};
        double[] gradient = new double[2];
        double[] shift = new double[2];
        stepper.tangent(block, Directions.each(2, 0, 1));
        stepper.adjoint(costate, gradient);
        stepper.shift(0.3, 1, shift);
        return joined(third, block, costate, gradient, shift);
    }

    @ParameterizedTest
    @CsvSource({"EULER,2", "IMPLICIT_EULER,2", "CRANK_NICOLSON,3", "RK4,4", "STIFF,4", "EXPLICIT,5"})
    void thePolynomialThroughAStepHasItsOrder(Scheme scheme, double localOrder) {
        RungeKutta stepper = SteppedModel.of("y' = cos(t)*y^2\ny(0) = 0.5").continuous(Tableau.of(scheme), 0);
        assertThat(Math.log(errorWithin(stepper, 0.02) / errorWithin(stepper, 0.01)) / Math.log(2))
                .isCloseTo(localOrder, within(0.2));
    }

    /** Where 1 + z, the Taylor polynomial of degree 4, and that of degree 5 plus z⁶/600 leave the range from -1 to 1. */
    @ParameterizedTest
    @CsvSource({"EULER,2", "RK4,2.78", "EXPLICIT,3.3", "STIFF,Infinity", "CRANK_NICOLSON,Infinity"})
    void theLimitOfStabilityFollowsFromTheTableau(Scheme scheme, double limit) {
        assertThat(SteppedModel.of(OSCILLATOR, 1, 1)
                        .continuous(Tableau.of(scheme))
                        .stabilityLimit())
                .isEqualTo(limit);
    }

    /** The solution is 1/(2 - sin t). */
    private static double errorWithin(RungeKutta stepper, double length) {
        double end = step(stepper, 1.2, 1.2 + length, 1 / (2 - Math.sin(1.2)))[0];
        double[] coefficients = new double[ContinuousOutput.COEFFICIENTS];
        stepper.continuousOutput().values(coefficients);
        assertThat(Arrays.stream(coefficients).sum()).isCloseTo(end, within(1e-14));
        double value = 0;
        for (int power = 0; power < coefficients.length; power++) {
            value += coefficients[power] * Math.pow(0.3, power);
        }
        return value - 1 / (2 - Math.sin(1.2 + 0.3 * length));
    }
}
