package org.costate.interval;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Equations;

/** An independent reference in doubles: classical Runge-Kutta steps on a model's own formulas. */
public final class Simulated {
    private Simulated() {}

    /** Returns the states after each of some equal spans from t = 0, for a model with at most one input. */
    public static double[][] states(
            Model model, double[] parameters, DoubleUnaryOperator input, double span, int spans, int steps) {
        Equations equations = CompiledModel.of(model).definition().equations();
        BiFunction<Double, double[], double[]> rates = (time, x) ->
                equations.rates().evaluate(parameters, new double[] {time, 0, input.applyAsDouble(time)}, x);
        double[] x = equations.initialValues().evaluate(parameters);
        double[][] states = new double[spans][];
        double h = span / steps;
        for (int step = 0; step < spans * steps; step++) {
            // The ends lie just inside the step, so that an input may jump between steps.
            double[] k1 = rates.apply((step + 1e-9) * h, x);
            double[] k2 = rates.apply((step + 0.5) * h, along(x, h / 2, k1));
            double[] k3 = rates.apply((step + 0.5) * h, along(x, h / 2, k2));
            double[] k4 = rates.apply((step + 1 - 1e-9) * h, along(x, h, k3));
            x = along(along(along(along(x, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
            states[step / steps] = x;
        }
        return states;
    }

    private static double[] along(double[] x, double time, double[] rate) {
        double[] moved = new double[x.length];
        Arrays.setAll(moved, i -> x[i] + time * rate[i]);
        return moved;
    }

    /** Returns so many instants, a span apart, from one span on. */
    public static double[] times(double span, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToDouble(index -> index * span)
                .toArray();
    }

    /** Returns a point of a box that is often on a face, where bounds are tight. */
    public static double[] point(Random random, Interval[] box) {
        return Arrays.stream(box)
                .mapToDouble(side -> random.nextInt(3) > 0
                        ? random.nextBoolean() ? side.lower() : side.upper()
                        : side.lower() + random.nextDouble() * (side.upper() - side.lower()))
                .toArray();
    }

    /** Tells whether an interval holds a value that is right to within an error. */
    public static boolean holds(Interval interval, double value, double error) {
        return interval.intersects(Interval.of(value - error, value + error));
    }
}
