package org.costate.estimation.internal.objective;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Linearization;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.ode.internal.algebra.Blocks;

/** The gradient of a problem at its start in the two other ways than the adjoint, and the test of the ratio. */
public final class GradientCheck {
    /** The error of the differences is of fourth order, so they afford a step far above the integrator's noise. */
    private static final double STEP = 2e-4;

    private static final int RATIO_STEPS = 8;

    private final Problem problem;
    private final double[] start;
    private final double cost;
    private final double[] adjoint;
    private final double[] tangent;
    /** For each unknown, a change that matters. */
    private final double[] scales;

    /**
     * The change of the cost along a direction, over what the gradient predicts. It tends to 1 as the step shrinks,
     * until rounding takes over.
     */
    public record Ratio(double step, double ratio) {}

    public GradientCheck(Problem problem, Linearization atStart) {
        this.problem = problem;
        start = problem.start();
        cost = atStart.cost();
        adjoint = atStart.gradient();
        double[] residuals = atStart.residuals();
        double[][] columns = atStart.jacobianColumns();
        tangent = Arrays.stream(columns)
                .mapToDouble(column -> Blocks.dot(column, residuals, residuals.length))
                .toArray();
        scales = new double[start.length];
        for (int j = 0; j < start.length; j++) {
            double reach = Math.sqrt(Blocks.dot(residuals, residuals, residuals.length)
                    / Blocks.dot(columns[j], columns[j], residuals.length));
            Parameter unknown = problem.unknowns().get(j);
            double scale = start[j] != 0 ? Math.abs(start[j]) : reach > 0 && Double.isFinite(reach) ? reach : 1;
            scales[j] = Math.min(scale, unknown.upper() - unknown.lower());
        }
    }

    public double[] tangent() {
        return tangent.clone();
    }

    /** Returns finite differences that stay within the bounds; NaN where the model fails beside the start. */
    public double[] differences() {
        return IntStream.range(0, start.length).mapToDouble(this::difference).toArray();
    }

    private double difference(int j) {
        Parameter unknown = problem.unknowns().get(j);
        double step = STEP * scales[j];
        double[] unit = new double[start.length];
        unit[j] = 1;
        if (start[j] - 2 * step >= unknown.lower() && start[j] + 2 * step <= unknown.upper()) {
            return (8 * (rise(unit, step) - rise(unit, -step)) - (rise(unit, 2 * step) - rise(unit, -2 * step)))
                    / (12 * step);
        }
        double inward = start[j] + 4 * step <= unknown.upper() ? step : -step;
        return (48 * rise(unit, inward)
                        - 36 * rise(unit, 2 * inward)
                        + 16 * rise(unit, 3 * inward)
                        - 3 * rise(unit, 4 * inward))
                / (12 * inward);
    }

    /** Returns the ratio for steps from 0.1 down, along a direction in which each unknown moves by its own size. */
    public List<Ratio> ratios() {
        double[] direction = new double[start.length];
        for (int j = 0; j < start.length; j++) {
            Parameter unknown = problem.unknowns().get(j);
            double downhill = -Math.signum(adjoint[j]) * scales[j];
            double reached = start[j] + downhill / 10;
            direction[j] = reached >= unknown.lower() && reached <= unknown.upper() ? downhill : -downhill;
        }
        double slope = Blocks.dot(adjoint, direction, start.length);
        return IntStream.rangeClosed(1, RATIO_STEPS)
                .mapToDouble(power -> Double.parseDouble("1e-" + power))
                .mapToObj(step -> new Ratio(step, rise(direction, step) / (step * slope)))
                .toList();
    }

    private double rise(double[] direction, double step) {
        double[] point = start.clone();
        Blocks.addMultiple(point, step, direction, point.length);
        try {
            return problem.cost(point) - cost;
        } catch (ModelFailureException failure) {
            return Double.NaN;
        }
    }
}
