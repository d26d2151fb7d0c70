package org.costate.solvers;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Problem;
import org.costate.symbolic.Formulas;

/** Problems from model text, with data computed here from closed forms. */
final class Models {
    private Models() {}

    static Dataset data(double[] times, DoubleUnaryOperator truth, double noise, long seed) {
        return Dataset.of(Map.of(
                "t", times, "y", Boxes.sample((p, t) -> truth.applyAsDouble(t), new double[0], times, noise, seed)));
    }

    static Problem problem(String model, Dataset data) {
        return Problem.of(Formulas.compile(model), data);
    }

    /** Returns y' = a(t) − y with y = sin t + t, whose a is 1 + t + sin t + cos t. */
    static Problem source(String declaration, String observation, int points, double noise) {
        return problem(
                declaration + "\ny' = a - y\ny(0) = 0\n" + observation,
                data(Boxes.grid(points, 10), t -> Math.sin(t) + t, noise, 11));
    }

    static double sourceError(Fit fit) {
        FunctionEstimate function = fit.functions().get(0);
        return Math.sqrt(IntStream.range(0, function.times().size())
                .mapToDouble(k -> {
                    double t = function.times().get(k);
                    return Math.pow(function.knots().get(k).value() - (1 + t + Math.sin(t) + Math.cos(t)), 2);
                })
                .average()
                .orElseThrow());
    }
}
