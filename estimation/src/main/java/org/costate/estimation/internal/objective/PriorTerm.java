package org.costate.estimation.internal.objective;

import java.util.Arrays;
import java.util.List;
import org.costate.core.ModelFailureException;
import org.costate.estimation.internal.noise.Kinks;
import org.costate.estimation.internal.noise.PointCost;
import org.costate.estimation.internal.objective.ResidualSource.ParameterPrior;

/** The priors, each with one row that reads one parameter. The cost is minus the logarithm of their density. */
public final class PriorTerm implements CostTerm {
    private final ResidualSource source;
    private final List<ParameterPrior> priors;
    private final int[] free;
    private final Kinks kinks;
    private final int firstRow;
    private final PointCost cost = new PointCost();
    private final double[] slopes;

    /** The root of each prior's curvature. */
    private final double[] factors;

    private double sum;

    PriorTerm(Formulation problem, Kinks kinks, int firstRow) {
        this.kinks = kinks;
        this.firstRow = firstRow;
        source = problem.source();
        priors = source.priors();
        free = problem.freePositions();
        slopes = new double[priors.size()];
        factors = new double[priors.size()];
    }

    @Override
    public double evaluate(double[] parameters, double[] rho) {
        sum = 0;
        for (int i = 0; i < factors.length; i++) {
            ParameterPrior prior = priors.get(i);
            prior.density().price(parameters[prior.parameter()], kinks, i, cost);
            if (!Double.isFinite(cost.value())) {
                throw new ModelFailureException("the prior of "
                        + source.parameters().get(prior.parameter()).name() + " excludes the value "
                        + parameters[prior.parameter()] + "; start from another");
            }
            sum += cost.value() + prior.logMass();
            factorize(i, rho);
        }
        return sum;
    }

    void useInformation(double[] parameters, double[] rho) {
        for (int i = 0; i < factors.length; i++) {
            priors.get(i)
                    .density()
                    .priceWithInformation(parameters[priors.get(i).parameter()], kinks, i, cost);
            factorize(i, rho);
        }
    }

    private void factorize(int i, double[] rho) {
        slopes[i] = cost.slope(PointCost.RESIDUAL);
        factors[i] = Math.sqrt(cost.curvature(0, 0));
        rho[firstRow + i] = factors[i] == 0 ? 0 : slopes[i] / factors[i];
    }

    @Override
    public void multiply(Variation change) {
        for (int i = 0; i < factors.length; i++) {
            change.residuals()[firstRow + i] =
                    factors[i] * change.parameters()[priors.get(i).parameter()];
        }
    }

    @Override
    public void addTransposed(double[] weights, Variation sums) {
        for (int i = 0; i < factors.length; i++) {
            sums.parameters()[priors.get(i).parameter()] += factors[i] * weights[firstRow + i];
        }
    }

    /** Returns the logarithm of the density of all priors, in natural units, at the last evaluation. */
    public double logDensity() {
        return 0 - sum;
    }

    /** Returns the slope of the cost along a direction in the free unknowns. */
    public double slope(double[] along) {
        return Vectors.dot(overFree(slopes), along);
    }

    /** Returns the squared length of these rows of J times a direction in the free unknowns. */
    public double curvature(double[] along) {
        double[] image = factors();
        Arrays.setAll(image, j -> image[j] * along[j]);
        return Vectors.dot(image, image);
    }

    /** Returns the length of each free unknown's column in these rows. */
    public double[] factors() {
        return overFree(factors);
    }

    private double[] overFree(double[] ofPriors) {
        double[] ofUnknowns = new double[free.length];
        for (int i = 0; i < ofPriors.length; i++) {
            int j = Arrays.binarySearch(free, priors.get(i).parameter());
            if (j >= 0) {
                ofUnknowns[j] = ofPriors[i];
            }
        }
        return ofUnknowns;
    }
}
