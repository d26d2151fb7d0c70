package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Scheme;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Vectors;

/**
 * A black box's residuals, with derivatives from a parabola through three points. They lie on both sides where they
 * can, and on one side next to a bound or to a point where the function fails.
 */
final class DifferencedResiduals implements Residuals {
    private static final double[][] STENCILS = {{1, -1}, {1, 2}, {-1, -2}};

    private final BlackBoxSource source;
    private final int[] free;
    private final double accuracy;
    private final double[] measured;
    private final double[] deviations;
    private final double[] values;
    private final double[][] jacobian;
    private double[] point = new double[0];
    private double[] predictions;
    private boolean differenced;
    private Runnable watcher = () -> {};

    DifferencedResiduals(BlackBoxSource source, double[] measured, BlackBoxSource.Options options, int[] free) {
        this.free = free;
        this.source = source;
        this.measured = measured;
        accuracy = options.accuracy();
        deviations = Arrays.stream(measured)
                .map(value -> options.relative() && value != 0 ? Math.abs(value) : 1)
                .toArray();
        values = new double[measured.length];
        predictions = new double[measured.length];
        jacobian = new double[source.parameters().size()][];
    }

    @Override
    public void evaluate(double[] at, EvaluationOptions options) {
        watcher = options.watcher();
        differenced = false;
        point = at.clone();
        predictions = source.predict(point);
        Arrays.setAll(values, i -> (predictions[i] - measured[i]) / deviations[i]);
    }

    private double[][] differences() {
        if (!differenced) {
            for (int k : free) {
                jacobian[k] = column(k);
            }
            differenced = true;
        }
        return jacobian;
    }

    /** A step relative to the value is too short for a value near 0, so it grows until its effect clears rounding. */
    private double[] column(int j) {
        Parameter parameter = source.parameters().get(j);
        double room = (parameter.upper() - parameter.lower()) / 4;
        if (room == 0) {
            return new double[values.length];
        }
        double share = Math.cbrt(accuracy);
        double size = Math.max(Math.abs(point[j]), Math.abs(parameter.start()));
        double longest = Math.min(room, share * (parameter.isLogarithmic() ? point[j] : Math.max(size, 1)));
        double step = point[j] == 0 ? Math.min(longest, share * (size > 0 ? size : 1)) : share * Math.abs(point[j]);
        step = Math.min(longest, Math.max(step, 1e-30 * longest));
        double signal = Math.sqrt(IntStream.range(0, values.length)
                .mapToDouble(i -> Math.pow(predictions[i] / deviations[i], 2))
                .sum());
        double[] column = derivative(j, step);
        while (step < longest && Vectors.norm(column) * step <= Math.sqrt(accuracy) * signal) {
            step = Math.min(longest, 100 * step);
            column = derivative(j, step);
        }
        return column;
    }

    private double[] derivative(int j, double step) {
        Parameter parameter = source.parameters().get(j);
        String reason = "its range is too narrow";
        for (double[] stencil : STENCILS) {
            double near = point[j] + stencil[0] * step;
            double far = point[j] + stencil[1] * step;
            try {
                if (Math.min(near, far) >= parameter.lower() && Math.max(near, far) <= parameter.upper()) {
                    return parabola(near - point[j], predictAt(j, near), far - point[j], predictAt(j, far));
                }
            } catch (ModelFailureException failure) {
                reason = String.valueOf(failure.getMessage());
            }
        }
        throw new ModelFailureException("there is no finite difference in " + parameter.name() + ": " + reason);
    }

    private double[] predictAt(int j, double value) {
        watcher.run();
        double[] moved = point.clone();
        moved[j] = value;
        return source.predict(moved);
    }

    private double[] parabola(double near, double[] atNear, double far, double[] atFar) {
        double[] slopes = new double[values.length];
        for (int i = 0; i < slopes.length; i++) {
            double nearSlope = (atNear[i] - predictions[i]) / near;
            double farSlope = (atFar[i] - predictions[i]) / far;
            slopes[i] = (nearSlope * far - farSlope * near) / (far - near) / deviations[i];
            if (!Double.isFinite(slopes[i])) {
                throw new ModelFailureException("the difference is not finite");
            }
        }
        return slopes;
    }

    @Override
    public double[] values() {
        return values;
    }

    @Override
    public double[] predictions() {
        return predictions;
    }

    @Override
    public double[] deviations() {
        return deviations;
    }

    @Override
    public void jacobian(double[][] columns, double[][] scaleColumns) {
        for (int j : free) {
            System.arraycopy(differences()[j], 0, columns[j], 0, values.length);
        }
    }

    @Override
    public void multiply(double[] direction, double[] result, double[] scaleResult) {
        Arrays.fill(result, 0, values.length, 0);
        for (int j : free) {
            Vectors.addScaled(result, direction[j], differences()[j], 0, values.length);
        }
    }

    @Override
    public void multiplyTransposed(double[] weights, double[] scaleWeights, double[] result) {
        for (int j : free) {
            result[j] = Vectors.dot(differences()[j], weights);
        }
    }

    @Override
    public double accuracy(EvaluationOptions options) {
        return accuracy;
    }

    @Override
    public Optional<Scheme> scheme() {
        return Optional.empty();
    }
}
