package org.costate.solvers.internal.linear;

import java.util.SplittableRandom;
import org.costate.solvers.internal.search.ProblemSize;
import org.costate.solvers.internal.search.ScaledObjective;

/**
 * The problem linearized at a position: minimize ½‖ρ + Jδ‖² over the steps δ that stay within the bounds. Its answer
 * with no limit on length is the Gauss-Newton step.
 */
public interface LocalModel {
    /** Returns the kind that suits the problem's size. */
    static LocalModel of(ScaledObjective objective) {
        return ProblemSize.prefersJacobian(objective.problem())
                ? new DenseModel(objective)
                : new KrylovModel(objective);
    }

    /** Linearizes at a position, and computes the Gauss-Newton step. */
    void linearize(double[] position);

    /** Returns the position last linearized at. */
    double[] position();

    double[] gradient();

    /** Returns a random vector whose covariance is JᵀJ, or the stand-in for it that {@link #solveNormal} inverts. */
    double[] randomGradient(SplittableRandom random);

    /** Writes (JᵀJ)⁻¹ times a vector, or an approximation of it, on the unknowns that no bound holds. */
    void solveNormal(double[] vector, double[] result);

    /** Returns the length of each column of J, or an estimate of it. */
    double[] columnNorms();

    double[] newtonStep();

    /** Returns the length of the part of ρ that the Gauss-Newton step removes; infinite if that is not known. */
    double offset();

    /** Tells whether an unknown was found to act as a combination of others. */
    boolean isDependent(int unknown);

    /** Writes about the best step no longer than the radius, and returns the fall of the cost that it predicts. */
    double step(double radius, double[] step);

    /** Returns the length of a step, in the unit of ρ. */
    double length(double[] step);

    /**
     * Bends the last step along the curvature that the residuals at its end reveal, those being the ones last
     * evaluated. Returns the further fall that this predicts, or 0 if there is no trustworthy correction.
     */
    default double bend(double[] step, double[] bent) {
        return 0;
    }
}
