package org.costate.exchange;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.exchange.internal.export.OperatingPoint;
import org.costate.exchange.internal.export.ZeroOrderHold;

/**
 * A model, at its starting values, as x' = Ax + Bu + e and y = Cx + Du + f. With a sample period, the first equation
 * gives x at the next sample. x, u and y are the model's own values, never deviations from a point. Each array returned is new, and
 * a matrix is an array of its rows.
 */
public final class StateMatrices {
    private final Model model;
    private final OperatingPoint point;
    private final OptionalDouble samplePeriod;
    /** The rows of [A B e]. */
    private final double[][] dynamics;

    private StateMatrices(Model model, OperatingPoint point, OptionalDouble samplePeriod, double[][] dynamics) {
        this.model = model;
        this.point = point;
        this.samplePeriod = samplePeriod;
        this.dynamics = dynamics;
    }

    /** Returns the matrices of a linear model, or those of another at its initial state; see {@link #of(Model, Map)}. */
    public static StateMatrices of(Model model) {
        return of(model, Map.of());
    }

    /**
     * Returns the matrices at an operating point.
     *
     * @param at values of states, inputs and {@code t}, in place of the initial ones
     * @throws InputException if the matrices need a value that is not known, or the model has events, delays or the like
     */
    public static StateMatrices of(Model model, Map<String, Double> at) {
        OperatingPoint point = new OperatingPoint(model, at);
        return new StateMatrices(model, point, OptionalDouble.empty(), point.rates());
    }

    /** Returns the exact step over a period, in the unit of t, through which the inputs are held. */
    public StateMatrices withSamplePeriod(double period) {
        if (!(period > 0 && Double.isFinite(period))) {
            throw new InputException(
                    Setting.EXPORT_PERIOD.to(Numbers.brief(period)) + ": give a positive length, in the unit of t");
        }
        return new StateMatrices(model, point, OptionalDouble.of(period), ZeroOrderHold.step(point.rates(), period));
    }

    /** Returns the sample period; empty in continuous time. */
    public OptionalDouble samplePeriod() {
        return samplePeriod;
    }

    public List<String> states() {
        return model.states();
    }

    public List<String> inputs() {
        return model.inputs();
    }

    public List<String> outputs() {
        return model.observed();
    }

    public double[][] a() {
        return columns(dynamics, 0, states().size());
    }

    public double[][] b() {
        return columns(dynamics, states().size(), inputs().size());
    }

    public double[][] c() {
        return columns(point.outputs(), 0, states().size());
    }

    public double[][] d() {
        return columns(point.outputs(), states().size(), inputs().size());
    }

    /** Returns e, which a constant gain or a linearization makes other than zero. */
    public double[] stateOffset() {
        return lastColumn(dynamics);
    }

    /** Returns f. */
    public double[] outputOffset() {
        return lastColumn(point.outputs());
    }

    /** Returns the states, inputs and t near whose values alone the equations hold; none for a linear model. */
    public Map<String, Double> operatingPoint() {
        return point.values();
    }

    /** Returns where these equations differ from the model, or from the plain Ax + Bu that other tools expect. */
    public List<Warning> warnings() {
        return point.warnings(samplePeriod.isPresent());
    }

    private static double[][] columns(double[][] rows, int first, int count) {
        return Arrays.stream(rows)
                .map(row -> Arrays.copyOfRange(row, first, first + count))
                .toArray(double[][]::new);
    }

    private static double[] lastColumn(double[][] rows) {
        return Arrays.stream(rows).mapToDouble(row -> row[row.length - 1]).toArray();
    }
}
