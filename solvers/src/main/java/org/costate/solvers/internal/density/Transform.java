package org.costate.solvers.internal.density;

import org.costate.core.Parameter;
import org.costate.estimation.internal.objective.Vectors;

/**
 * Maps all numbers u to the values between a parameter's bounds. It is logistic between two bounds, exponential beside one,
 * and a shift with none. Positive bounds that ask for a log scale are taken on that scale. A value of u = 0 is the
 * parameter's start, so that no digit is lost to a bound that lies far off.
 */
final class Transform {
    /** A value on a bound is moved inside by this share of its size, since no u maps to a bound. */
    private static final double INSIDE = 1e-9;

    /**
     * What a transform gives for one u.
     *
     * @param slope the value's derivative
     * @param bend the derivative of the slope's logarithm
     */
    record Image(double value, double slope, double bend) {}

    private final Parameter parameter;
    private final boolean logarithmic;
    private final double lower;
    private final double upper;
    private final double origin;

    /** The inverse of the origin's distance from each bound, which is 0 for an infinite one. */
    private final double nearLower;

    private final double nearUpper;

    Transform(Parameter parameter) {
        this.parameter = parameter;
        logarithmic = parameter.isLogarithmic() && parameter.lower() > 0 && Double.isFinite(parameter.upper());
        lower = scaled(parameter.lower());
        upper = scaled(parameter.upper());
        origin = inside(scaled(parameter.start()));
        nearLower = 1 / (origin - lower);
        nearUpper = 1 / (upper - origin);
    }

    private double scaled(double value) {
        return logarithmic ? Math.log(value) : value;
    }

    private double inside(double value) {
        double margin =
                Math.min(INSIDE * (value == 0 ? Math.min(1, upper - lower) : Math.abs(value)), (upper - lower) / 2);
        return Vectors.clamp(value, lower + margin, upper - margin);
    }

    Parameter parameter() {
        return parameter;
    }

    boolean isShift() {
        return nearLower + nearUpper == 0;
    }

    Image at(double u) {
        if (isShift()) {
            return new Image(origin + u, 1, 0);
        }
        double growth = Math.exp(u);
        double divisor = growth * nearUpper + nearLower;
        double ratio = (nearLower + nearUpper) / divisor;
        double fromOrigin = (Math.abs(u) < 1e-3 ? Math.expm1(u) : growth - 1) / divisor;
        double fromLower = growth * ratio / nearLower;
        double fromUpper = ratio / nearUpper;
        // The nearest of the three gives the most digits.
        double value = Math.abs(fromOrigin) <= Math.min(fromLower, fromUpper)
                ? origin + fromOrigin
                : fromLower < fromUpper ? lower + fromLower : upper - fromUpper;
        double slope = growth / divisor * ratio;
        double bend = 1 - 2 * growth * nearUpper / divisor;
        if (!logarithmic) {
            return new Image(value, slope, bend);
        }
        double natural = Vectors.clamp(Math.exp(value), parameter.lower(), parameter.upper());
        return new Image(natural, natural * slope, bend + slope);
    }

    /** Returns the u of a value within the bounds. */
    double inverse(double natural) {
        double value = inside(scaled(natural));
        return isShift()
                ? value - origin
                : logRatio(value - lower, value - origin, nearLower)
                        - logRatio(upper - value, origin - value, nearUpper);
    }

    /** Returns the logarithm of a distance from a bound over that of the origin, given their difference too. */
    private static double logRatio(double distance, double difference, double nearness) {
        return difference * nearness > -0.5 ? Math.log1p(difference * nearness) : Math.log(distance * nearness);
    }
}
