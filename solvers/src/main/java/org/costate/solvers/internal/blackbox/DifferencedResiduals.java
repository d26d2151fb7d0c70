package org.costate.solvers.internal.blackbox;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.costate.core.Scheme;
import org.costate.estimation.internal.experiment.PointValues;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.solvers.internal.blackbox.OutputSlopes.Grade;
import org.jspecify.annotations.Nullable;

/** A black box's residuals. Their derivatives are central differences, unless a descent asks for another grade. */
public final class DifferencedResiduals implements Residuals {
    private final BlackBoxPredictor predictor;
    private final Misfit misfit;
    private final int[] free;
    private final int count;
    private final PointValues rows;
    private double[] point = {};
    private BlackBoxPrediction prediction = new BlackBoxPrediction(new double[0], new double[0]);
    private EvaluationOptions options = EvaluationOptions.DEFAULTS;
    private Grade wanted = Grade.CENTRAL;
    private @Nullable OutputSlopes known;

    public DifferencedResiduals(BlackBoxPredictor predictor, Misfit misfit, int[] free) {
        this.predictor = predictor;
        this.misfit = misfit;
        this.free = free;
        rows = misfit.rows();
        count = rows.residuals().length;
    }

    @Override
    public void evaluate(double[] at, EvaluationOptions newOptions) {
        options = newOptions;
        point = at.clone();
        prediction = predictor.at(point, options);
        misfit.evaluate(point, prediction.values());
    }

    /** Sets the least grade of the derivatives to come. */
    void want(Grade grade) {
        wanted = grade;
    }

    /** Returns the derivatives last taken. */
    OutputSlopes known() {
        return Objects.requireNonNull(known);
    }

    /** Goes back to earlier derivatives, when a step is taken back. */
    void restore(OutputSlopes earlier) {
        known = earlier;
    }

    private double[][] columns() {
        OutputSlopes slopes = known;
        if (slopes == null || slopes.grade().compareTo(wanted) < 0 || !Arrays.equals(slopes.point(), point)) {
            slopes = take(slopes);
            known = slopes;
        }
        return slopes.columns();
    }

    private OutputSlopes take(@Nullable OutputSlopes last) {
        if (last != null && wanted == Grade.SECANT) {
            return last.movedTo(point, prediction.values(), free);
        }
        Site site = site();
        if (wanted != Grade.CENTRAL || !predictor.remembers(options)) {
            return new Differencer(site, wanted, last).slopes();
        }
        OutputSlopes slopes = last == null ? predictor.archive().find(point, free, count) : null;
        if (slopes == null) {
            slopes = new Differencer(site, wanted, last).slopes();
            predictor.archive().keep(slopes, free);
        }
        return slopes;
    }

    private Site site() {
        double[] weights = new double[count];
        double[] ones = new double[count];
        Arrays.fill(ones, 1);
        misfit.multiply(new double[point.length], ones, weights, new double[2 * count]);
        return new Site(predictor, options, free, point, prediction, weights);
    }

    @Override
    public double[] values() {
        return rows.residuals();
    }

    @Override
    public double[] predictions() {
        return rows.predictions();
    }

    @Override
    public double[] deviations() {
        return rows.deviations();
    }

    @Override
    public double[] shapes() {
        return rows.shapes();
    }

    @Override
    public void jacobian(double[][] columns, double[][] scaleColumns) {
        for (int k = 0; k < free.length; k++) {
            column(k, columns[free[k]], scaleColumns[free[k]]);
        }
    }

    private void column(int k, double[] result, double[] scaleResult) {
        double[] direction = new double[point.length];
        direction[free[k]] = 1;
        misfit.multiply(direction, columns()[k], result, scaleResult);
    }

    @Override
    public void multiply(double[] direction, double[] result, double[] scaleResult) {
        double[] change = new double[count];
        for (int k = 0; k < free.length; k++) {
            Vectors.addScaled(change, direction[free[k]], columns()[k]);
        }
        misfit.multiply(direction, change, result, scaleResult);
    }

    @Override
    public void multiplyTransposed(double[] weights, double[] scaleWeights, double[] result) {
        double[] column = new double[count];
        double[] scaleColumn = new double[scaleWeights.length];
        for (int k = 0; k < free.length; k++) {
            column(k, column, scaleColumn);
            result[free[k]] = Vectors.dot(column, weights) + Vectors.dot(scaleColumn, scaleWeights);
        }
    }

    @Override
    public double accuracy(EvaluationOptions under) {
        OutputSlopes slopes = known;
        if (slopes == null || slopes.noise().isExact()) {
            return predictor.accuracy();
        }
        Site site = site();
        double noise = slopes.noise().at(site, slopes.columns()).length();
        return noise / Math.max(noise + Double.MIN_NORMAL, site.length(prediction.values()));
    }

    @Override
    public double jacobianError() {
        return known == null ? 0 : known.blur();
    }

    @Override
    public Optional<Scheme> scheme() {
        return Optional.empty();
    }
}
