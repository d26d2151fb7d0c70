package org.costate.estimation.internal.objective;

import java.util.Arrays;
import java.util.List;
import org.costate.core.Loss;
import org.costate.core.ModelFailureException;

/**
 * One thread's workspace for a problem's cost, in least-squares form: the gradient is Jᵀρ and JᵀJ stands for the
 * Hessian, whatever the loss. Derivatives are those at the point last evaluated, over the free unknowns.
 *
 * <p>The rows are the data points; then, for a likelihood, one for each point with ρ = (1 − r²)/√2 and derivative
 * √2·∇ln s, which makes JᵀJ Fisher's information; then the penalties; then any {@link Pin}.
 */
public final class Objective {
    private static final double ROOT_TWO = Math.sqrt(2);

    private final Formulation problem;
    private final Residuals model;
    private final Penalties penalties;
    private final boolean likelihood;
    private final int[] free;
    private final int dataRows;
    private final int modelRows;
    private final double[] values;
    private final double[] expanded;
    private final double[] residuals;

    /** What each of the model's rows is multiplied by; empty if that is always 1. */
    private final double[] factors;

    private double[] scratch = new double[0];
    private double[] pinGradient = new double[0];
    private double sumOfSquares;

    public Objective(Formulation problem) {
        this.problem = problem;
        model = problem.source().newResiduals();
        penalties = new Penalties(problem.penalties());
        likelihood = problem.source().estimatesDeviations();
        free = problem.freePositions();
        dataRows = Holdout.none(problem.source().series()).points();
        modelRows = likelihood ? 2 * dataRows : dataRows;
        values = problem.expand(problem.start());
        expanded = new double[values.length];
        residuals = new double[modelRows + penalties.size() + (problem.pin() == null ? 0 : 1)];
        factors = new double[likelihood || problem.loss().isRobust() || problem.holdout() > 0 ? modelRows : 0];
    }

    /** Returns the number of free unknowns. */
    public int size() {
        return free.length;
    }

    public int rows() {
        return residuals.length;
    }

    /** Returns the number of leading rows that depend on the model; the others are penalties. */
    public int modelRows() {
        return modelRows;
    }

    /** Returns the comparison with the data, before any loss or holdout. */
    public Residuals model() {
        return model;
    }

    /** Returns ρ. The array changes with the next evaluation. */
    public double[] residuals() {
        return residuals;
    }

    /** Returns Σr² over the fitted points. */
    public double sumOfSquares() {
        return sumOfSquares;
    }

    /** Runs the model and returns the cost. */
    public double evaluate(double[] point) {
        for (int j = 0; j < free.length; j++) {
            values[free[j]] = point[j];
        }
        model.evaluate(values);
        double cost = factors.length == 0 ? plainCost() : weightedCost();
        penalties.residuals(values, residuals, modelRows);
        Pin pin = problem.pin();
        if (pin != null) {
            ResidualSource.ReportValue report = problem.source().reports(values).get(pin.report());
            residuals[residuals.length - 1] = pin.residual(report.value());
            pinGradient = Arrays.stream(report.gradient())
                    .map(slope -> slope * pin.stiffness())
                    .toArray();
        }
        cost += Vectors.dot(residuals, residuals, modelRows, residuals.length) / 2;
        if (!Double.isFinite(cost)) {
            throw new ModelFailureException("the model is so far from the data that the cost overflows");
        }
        return cost;
    }

    private double plainCost() {
        System.arraycopy(model.values(), 0, residuals, 0, dataRows);
        sumOfSquares = Vectors.dot(residuals, residuals, 0, dataRows);
        return sumOfSquares / 2;
    }

    /** Held-out rows are never written, so their residuals and factors stay 0. */
    private double weightedCost() {
        double[] raw = model.values();
        double[] deviations = likelihood ? model.deviations() : raw;
        List<ResidualSource.FittedSeries> series = problem.source().series();
        Loss loss = problem.loss();
        double cost = 0;
        sumOfSquares = 0;
        int first = 0;
        for (int s = 0; s < series.size(); s++) {
            for (int i = first; i < first + problem.fittedPoints(s); i++) {
                sumOfSquares += raw[i] * raw[i];
                cost += loss.cost(raw[i]);
                factors[i] = Math.sqrt(loss.weight(raw[i]));
                residuals[i] = factors[i] * raw[i];
                if (likelihood) {
                    cost += Math.log(deviations[i]);
                    factors[dataRows + i] = ROOT_TWO;
                    residuals[dataRows + i] = (1 - raw[i] * raw[i]) / ROOT_TWO;
                }
            }
            first += series.get(s).data().size();
        }
        return cost;
    }

    /**
     * Makes derivatives at this point count each fitted row in full, as the standard errors of a robust fit need. The
     * next evaluation restores the weights.
     */
    public void dropRobustWeights() {
        for (int i = 0; i < Math.min(dataRows, factors.length); i++) {
            factors[i] = factors[i] > 0 ? 1 : 0;
        }
    }

    /** Returns the length of the predictions in the unit of ρ, which is what the model's accuracy is relative to. */
    public double signal() {
        double[] predictions = model.predictions();
        double[] deviations = model.deviations();
        double sum = 0;
        int first = 0;
        for (ResidualSource.FittedSeries series : problem.source().series()) {
            int end = first + series.data().size();
            for (int i = first; i < end; i++) {
                double size = (series.logarithmic() ? 1 : predictions[i]) / deviations[i];
                sum += factors.length == 0 ? size * size : size * size * factors[i] * factors[i];
            }
            first = end;
        }
        return Math.sqrt(sum);
    }

    /** Writes J, one column for each free unknown. */
    public void jacobian(double[][] columns) {
        double[][] all = columns;
        if (free.length < values.length) {
            all = new double[values.length][];
            for (int j = 0; j < free.length; j++) {
                all[free[j]] = columns[j];
            }
            for (int k = 0; k < all.length; k++) {
                all[k] = all[k] == null ? new double[rows()] : all[k];
            }
        }
        model.jacobian(all);
        for (int j = 0; j < free.length; j++) {
            applyFactors(columns[j]);
            Arrays.fill(columns[j], modelRows, rows(), 0);
            if (pinGradient.length > 0) {
                columns[j][rows() - 1] = pinGradient[free[j]];
            }
        }
        penalties.writeColumns(all, modelRows);
    }

    /** Writes J times a direction. */
    public void multiply(double[] direction, double[] result) {
        model.multiply(expandDirection(direction), result);
        applyFactors(result);
        penalties.multiply(expanded, result, modelRows);
        if (pinGradient.length > 0) {
            result[rows() - 1] = Vectors.dot(pinGradient, expanded);
        }
    }

    /** Writes the change of every r along a direction, held-out points included, with no weight. */
    public void multiplyUnweighted(double[] direction, double[] result) {
        model.multiply(expandDirection(direction), result);
    }

    /** Returns the squared length of the penalty rows of J times a direction. */
    public double penaltyCurvature(double[] direction) {
        double[] product = new double[penalties.size()];
        // Not in the shared buffer, so that this may be asked while another thread sweeps.
        double[] all = new double[values.length];
        for (int j = 0; j < free.length; j++) {
            all[free[j]] = direction[j];
        }
        penalties.multiply(all, product, 0);
        return Vectors.dot(product, product);
    }

    /** Writes Jᵀ times the weights. */
    public void multiplyTransposed(double[] weights, double[] result) {
        double[] weighted = weights;
        if (factors.length > 0) {
            scratch = scratch.length == modelRows ? scratch : new double[modelRows];
            System.arraycopy(weights, 0, scratch, 0, modelRows);
            applyFactors(scratch);
            weighted = scratch;
        }
        model.multiplyTransposed(weighted, expanded);
        penalties.addTransposed(weights, modelRows, expanded);
        if (pinGradient.length > 0) {
            Vectors.addScaled(expanded, weights[rows() - 1], pinGradient);
        }
        for (int j = 0; j < free.length; j++) {
            result[j] = expanded[free[j]];
        }
    }

    /** Returns the penalties' Hessian: {@code bands[d][j]} is its entry in row j and column j − d. */
    public double[][] penaltyBands() {
        return penalties.bands(free, values.length);
    }

    private double[] expandDirection(double[] direction) {
        Arrays.fill(expanded, 0);
        for (int j = 0; j < free.length; j++) {
            expanded[free[j]] = direction[j];
        }
        return expanded;
    }

    private void applyFactors(double[] rows) {
        for (int i = 0; i < factors.length; i++) {
            rows[i] *= factors[i];
        }
    }
}
