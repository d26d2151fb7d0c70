package org.costate.estimation.internal.noise;

import java.util.function.DoubleUnaryOperator;
import org.costate.core.internal.model.Prior;
import org.hipparchus.special.Gamma;

/** A prior's density over a parameter's natural values, before it is cut off at the bounds. */
public sealed interface PriorDensity {
    /**
     * A cost that is straight, or bends downwards, is given the curvature of this share of its squared slope, since a slope
     * needs some curvature to be written as Jᵀρ. It stands for a standard deviation of ten times the prior's own length.
     */
    double LEAST_CURVATURE = 0.01;

    static PriorDensity of(Prior prior) {
        double first = prior.arguments().get(0);
        double last = prior.arguments().get(prior.arguments().size() - 1);
        return switch (prior.kind()) {
            case NORMAL -> new Shifted(GaussianNoise.INSTANCE, first, last, false);
            case LOGNORMAL -> new Shifted(GaussianNoise.INSTANCE, first, last, true);
            case LAPLACE -> new Shifted(LaplaceNoise.INSTANCE, first, last, false);
            case LOGLAPLACE -> new Shifted(LaplaceNoise.INSTANCE, first, last, true);
            case CAUCHY -> new Shifted(new StudentNoise(false), first, last, false);
            case UNIFORM -> new Flat(first, last, false);
            case LOGUNIFORM -> new Flat(first, last, true);
            case GAMMA -> new GeneralGamma(first, last, 1);
            case EXPONENTIAL -> new GeneralGamma(1, last, 1);
            case CHISQUARE -> new GeneralGamma(first / 2, 2, 1);
            case RAYLEIGH -> new GeneralGamma(1, Math.sqrt(2) * last, 2);
        };
    }

    /** Returns the lower end of the values that it allows. */
    double lower();

    default double upper() {
        return Double.POSITIVE_INFINITY;
    }

    /** Tells whether it holds the parameter's logarithm, so that 0 is no value and a log scale suits the search. */
    boolean isLogarithmic();

    default boolean hasKink() {
        return false;
    }

    /** Writes the negative logarithm of the density, with its slope and a curvature in the place of those for r. */
    void price(double value, Kinks kinks, int term, PointCost cost);

    /** Writes the same with the curvature that standard errors need. */
    default void priceWithInformation(double value, Kinks kinks, int term, PointCost cost) {
        price(value, kinks, term, cost);
    }

    /** Returns the logarithm of the probability between two values that it allows. */
    double logMass(double from, double to);

    private static void set(PointCost cost, double value, double slope, double curvature) {
        cost.set(value, slope, 0);
        cost.setCurvature(curvature, 0, 0);
    }

    /** Returns ln(eᵃ − eᵇ). */
    private static double logDifference(double a, double b) {
        return a + Math.log(-Math.expm1(b - a));
    }

    /** A symmetric form at a location, of the value or of its logarithm. Cauchy's is Student's with one degree of freedom. */
    record Shifted(SymmetricNoise form, double location, double scale, boolean isLogarithmic) implements PriorDensity {
        @Override
        public double lower() {
            return isLogarithmic ? 0 : Double.NEGATIVE_INFINITY;
        }

        @Override
        public boolean hasKink() {
            return form.hasKink();
        }

        private double standard(double value) {
            return ((isLogarithmic ? Math.log(value) : value) - location) / scale;
        }

        @Override
        public void price(double value, Kinks kinks, int term, PointCost cost) {
            Datum point = Datum.standard(standard(value), 1);
            form.price(point, cost);
            if (hasKink()) {
                kinks.round(term, point.residual(), cost);
            }
            double length = length(value);
            set(
                    cost,
                    cost.value() + form.constant(point) + Math.log(length),
                    (cost.slope(PointCost.RESIDUAL) + (isLogarithmic ? scale : 0)) / length,
                    cost.curvature(0, 0) / length / length);
        }

        /** Returns the change of the value that moves it by one scale. */
        private double length(double value) {
            return isLogarithmic ? scale * value : scale;
        }

        /** Laplace's has all its curvature at the kink, so it counts as a normal prior of the same variance. */
        @Override
        public void priceWithInformation(double value, Kinks kinks, int term, PointCost cost) {
            price(value, kinks, term, cost);
            if (hasKink()) {
                cost.setCurvature(0.5 / length(value) / length(value), 0, 0);
            }
        }

        @Override
        public double logMass(double from, double to) {
            double low = standard(from);
            double high = standard(to);
            return low > 0
                    ? logDifference(form.logBelow(-low, 1), form.logBelow(-high, 1))
                    : logDifference(form.logBelow(high, 1), form.logBelow(low, 1));
        }
    }

    /** Uniform in the value, or in its logarithm. */
    record Flat(double lower, double upper, boolean isLogarithmic) implements PriorDensity {
        @Override
        public void price(double value, Kinks kinks, int term, PointCost cost) {
            double slope = isLogarithmic ? 1 / value : 0;
            double logWidth = Math.log(width(lower, upper));
            set(cost, logWidth + (isLogarithmic ? Math.log(value) : 0), slope, LEAST_CURVATURE * slope * slope);
        }

        private double width(double from, double to) {
            return isLogarithmic ? Math.log(to / from) : to - from;
        }

        @Override
        public double logMass(double from, double to) {
            return Math.log(width(from, to) / width(lower, upper));
        }
    }

    /** The density under which (value/scale)^power has the gamma distribution of a shape. */
    record GeneralGamma(double shape, double scale, int power) implements PriorDensity {
        @Override
        public double lower() {
            return 0;
        }

        @Override
        public boolean isLogarithmic() {
            return shape * power != 1;
        }

        @Override
        public void price(double value, Kinks kinks, int term, PointCost cost) {
            double x = value / scale;
            double exponent = shape * power - 1;
            double inverse = exponent == 0 ? 0 : 1 / x;
            double slope = power * Math.pow(x, power - 1) - exponent * inverse;
            double curvature = power * (power - 1) + exponent * inverse * inverse;
            set(
                    cost,
                    Math.pow(x, power)
                            - (exponent == 0 ? 0 : exponent * Math.log(x))
                            + Gamma.logGamma(shape)
                            + Math.log(scale / power),
                    slope / scale,
                    Math.max(curvature, LEAST_CURVATURE * slope * slope) / scale / scale);
        }

        @Override
        public double logMass(double from, double to) {
            double low = Math.pow(from / scale, power);
            double high = Math.pow(to / scale, power);
            DoubleUnaryOperator below = x -> Double.isInfinite(x) ? 1 : Gamma.regularizedGammaP(shape, x);
            DoubleUnaryOperator above = x -> Double.isInfinite(x) ? 0 : Gamma.regularizedGammaQ(shape, x);
            return Math.log(
                    low > shape
                            ? above.applyAsDouble(low) - above.applyAsDouble(high)
                            : below.applyAsDouble(high) - below.applyAsDouble(low));
        }
    }
}
