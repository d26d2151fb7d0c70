package org.costate.estimation.internal.objective;

import java.util.Optional;
import org.costate.core.Scheme;

/**
 * One thread's workspace for comparing a model with data. Derivatives are those at the point last evaluated, in natural
 * units. Arrays that it returns are its own, and change with the next evaluation.
 *
 * <p>Row i, for each data point, is r = (model - measured) / s. Its derivative holds s fixed. If
 * {@link ResidualSource#estimatesDeviations} is true, as many rows follow whose derivative is that of log s.
 *
 * <p>Every method throws {@link ModelFailureException} where it would give a number that is not finite.
 */
public interface Residuals {
    /** Runs the model at these values of the unknowns. */
    void evaluate(double[] point);

    /** Returns r for each data point. */
    double[] values();

    /** Returns the model's value for each data point, in the unit of the measurement even under {@code log}. */
    double[] predictions();

    /** Returns s for each data point: the {@code sd} (or 1), times the measurement's size under {@code relative}. */
    double[] deviations();

    /** Writes the derivative of row i with respect to unknown j into {@code columns[j][i]}; these may be longer. */
    void jacobian(double[][] columns);

    /** Writes the product of the Jacobian with a direction into the leading rows of the result: one tangent sweep. */
    void multiply(double[] direction, double[] result);

    /** Writes the product of the transposed Jacobian with the leading rows of the weights: one adjoint sweep. */
    void multiplyTransposed(double[] weights, double[] result);

    /** Returns the relative error of the predictions: the integrator's tolerance, or that of rounding. */
    double accuracy();

    /** Lets later evaluations save time at this relative error, which {@link #accuracy} then shows; 0 ends that. */
    default void relax(double tolerance) {}

    /** Lets independent parts of the work, such as experiments, run at once. No result changes. */
    default void spread(Tasks tasks) {}

    /** Sets what a long evaluation calls now and then. It may end the evaluation by throwing. */
    default void watch(Runnable watcher) {}

    /** Returns the scheme that the last evaluation ended with; empty if nothing is stepped through time. */
    Optional<Scheme> scheme();
}
