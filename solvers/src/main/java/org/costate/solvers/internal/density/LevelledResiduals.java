package org.costate.solvers.internal.density;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.costate.core.Scheme;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Residuals;

/** Residuals of which some rows have their s multiplied by one more parameter, the last. */
final class LevelledResiduals implements Residuals {
    private static final double[] NONE = {};

    private final Residuals inner;
    private final int[] rows;
    private final boolean innerHasScales;
    private final double[] parameters;
    private final double[] buffer;
    private final double[] values;
    private final double[] deviations;
    private final double[] weights;
    private double level = 1;

    /**
     * Wraps the residuals of so many parameters.
     *
     * @param innerHasScales whether they have derivatives of ln s of their own
     */
    LevelledResiduals(Residuals inner, int[] rows, int count, boolean innerHasScales) {
        this.inner = inner;
        this.rows = rows;
        this.innerHasScales = innerHasScales;
        parameters = new double[count];
        buffer = new double[count];
        values = new double[inner.values().length];
        deviations = new double[values.length];
        weights = new double[values.length];
    }

    @Override
    public void evaluate(double[] all, EvaluationOptions options) {
        level = all[parameters.length];
        inner.evaluate(copy(all, parameters), options);
        scale(copy(inner.values(), values), 1 / level);
        scale(copy(inner.deviations(), deviations), level);
    }

    private static double[] copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
        return to;
    }

    private double[] scale(double[] ofPoints, double factor) {
        for (int row : rows) {
            ofPoints[row] *= factor;
        }
        return ofPoints;
    }

    @Override
    public double[] values() {
        return values;
    }

    @Override
    public double[] predictions() {
        return inner.predictions();
    }

    @Override
    public double[] deviations() {
        return deviations;
    }

    @Override
    public double[] shapes() {
        return inner.shapes();
    }

    @Override
    public void jacobian(double[][] columns, double[][] scaleColumns) {
        int last = parameters.length;
        double[][] innerScales = new double[last][];
        Arrays.setAll(innerScales, k -> innerHasScales ? scaleColumns[k] : NONE);
        inner.jacobian(Arrays.copyOf(columns, last), innerScales);
        Arrays.stream(columns, 0, last).filter(Objects::nonNull).forEach(column -> scale(column, 1 / level));
        if (columns[last] != null) {
            Arrays.fill(columns[last], 0);
            setScales(scaleColumns[last], 1 / level);
        }
    }

    private void setScales(double[] logScales, double change) {
        for (int row : rows) {
            logScales[row] = change;
        }
    }

    @Override
    public void multiply(double[] direction, double[] result, double[] scaleResult) {
        inner.multiply(copy(direction, buffer), result, innerHasScales ? scaleResult : NONE);
        scale(result, 1 / level);
        setScales(scaleResult, direction[parameters.length] / level);
    }

    @Override
    public void multiplyTransposed(double[] given, double[] scaleWeights, double[] result) {
        inner.multiplyTransposed(scale(copy(given, weights), 1 / level), innerHasScales ? scaleWeights : NONE, buffer);
        System.arraycopy(buffer, 0, result, 0, buffer.length);
        double sum = 0;
        for (int row : rows) {
            sum += scaleWeights[row];
        }
        result[parameters.length] = sum / level;
    }

    @Override
    public double accuracy(EvaluationOptions options) {
        return inner.accuracy(options);
    }

    @Override
    public Optional<Scheme> scheme() {
        return inner.scheme();
    }
}
