package org.costate.estimation.internal.objective;

import java.util.List;
import java.util.Optional;
import org.costate.core.ModelFailureException;
import org.costate.core.Scheme;
import org.costate.core.StepCounts;

/**
 * One thread's workspace for comparing a model with data. Derivatives are those at the point last evaluated, in natural
 * units, and run under that evaluation's options. Arrays that it returns are its own, and change with the next
 * evaluation.
 *
 * <p>Each data point has r = (model − measured) / s, and two derivatives: that of r with s held, and that of ln s. The
 * arrays for the second are empty unless some series' noise level is fitted. If a shape is, they are twice as long,
 * and the derivatives of its logarithm follow those of ln s. Vectors over parameters have an entry for
 * each of {@link ResidualSource#parameters}; no derivative is taken for one that is not free.
 *
 * <p>Every method throws {@link ModelFailureException} where it would give a number that is not finite.
 */
public interface Residuals {
    /** Runs the model at these values of the parameters, which must not change until the next evaluation. */
    void evaluate(double[] parameters, EvaluationOptions options);

    /** Evaluates again with no new run, where only {@link ResidualSource#innerParameters} have changed. */
    default void observeAgain(double[] parameters) {
        throw new UnsupportedOperationException("there are no inner parameters");
    }

    /** Returns r for each data point. */
    double[] values();

    /** Returns the model's value for each data point, in the unit of the measurement even under {@code log}. */
    double[] predictions();

    /** Returns s for each data point: the {@code sd} (or 1), times the measurement's size under {@code relative}. */
    double[] deviations();

    /** Returns the shape of each data point's noise, such as Student's degrees of freedom; empty if none has one. */
    default double[] shapes() {
        return new double[0];
    }

    /**
     * Writes the derivatives of point i for free parameter k into {@code columns[k][i]} and {@code scaleColumns[k][i]}.
     * The former may be longer than there are points.
     */
    void jacobian(double[][] columns, double[][] scaleColumns);

    /** Does the same for the free ones of the {@link ResidualSource#innerParameters}, for which alone there are columns. */
    default void innerJacobian(double[][] columns, double[][] scaleColumns) {
        throw new UnsupportedOperationException("there are no inner parameters");
    }

    /** Writes the derivatives of all points along a direction: one tangent sweep. */
    void multiply(double[] direction, double[] result, double[] scaleResult);

    /** Writes the gradient of a weighted sum of all points' r and ln s: one adjoint sweep. */
    void multiplyTransposed(double[] weights, double[] scaleWeights, double[] result);

    /** Returns what the derivatives of the last evaluation take. It is asked only of a source that has an adjoint. */
    default DerivativeWork derivativeWork() {
        return new DerivativeWork(0, 0);
    }

    /** Returns the relative error of the predictions under some options: the integrator's, or that of rounding. */
    double accuracy(EvaluationOptions options);

    /** Returns the work of each experiment in the last evaluation, failed or not, and in the sweeps after it. */
    default List<StepCounts> work() {
        return List.of();
    }

    /** Returns the relative error of the last Jacobian's columns, if noise in them leaves their rank in doubt. */
    default double jacobianError() {
        return 0;
    }

    /** Returns the scheme that the last evaluation ended with; empty if nothing is stepped through time. */
    Optional<Scheme> scheme();
}
