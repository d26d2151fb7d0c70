package org.costate.interval.internal.taylor;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Rounding;

/** A quantity that lies within a radius of a polynomial in variables that range over [-1, 1]. Immutable. */
public final class TaylorModel {
    private static final double ROUNDOFF = 0x1p-53;

    /** {@link #tightRange} halves the domain at most so often for each bound. */
    private static final int MOST_CUTS = 48;

    private static final double CLOSE_ENOUGH = 1e-3;

    private final Monomials monomials;
    private final double[] coefficients;
    private final double radius;

    TaylorModel(Monomials monomials, double[] coefficients, double radius) {
        this.monomials = monomials;
        this.coefficients = coefficients;
        this.radius = radius;
    }

    /** Returns the numbers within a reach of a centre, or all numbers if either is not finite. */
    public static Interval ball(double centre, double reach) {
        return Double.isFinite(centre) && Double.isFinite(reach)
                ? Interval.of(Rounding.addDown(centre, -reach), Rounding.addUp(centre, reach))
                : Interval.ENTIRE;
    }

    public double radius() {
        return radius;
    }

    /** Returns the number of coefficients. */
    public int size() {
        return coefficients.length;
    }

    double coefficient(int monomial) {
        return coefficients[monomial];
    }

    /** Returns the sum of the sizes of all terms but the constant, up to rounding. */
    public double spread() {
        double sum = 0;
        for (int i = 1; i < coefficients.length; i++) {
            sum += Math.abs(coefficients[i]);
        }
        return sum;
    }

    /** Returns the coefficients of the variables. */
    public double[] slopes() {
        return Arrays.copyOfRange(coefficients, 1, 1 + monomials.variables());
    }

    /** Bounds the quantity less its terms of degree 1. */
    public Interval intercept() {
        return bound(1 + monomials.variables());
    }

    /** Bounds the quantity term by term. */
    public Interval range() {
        return bound(1);
    }

    private Interval bound(int firstTerm) {
        double below = radius;
        double above = radius;
        for (int i = firstTerm; i < coefficients.length; i++) {
            double coefficient = coefficients[i];
            boolean square = monomials.isSquare(i);
            below += square && coefficient > 0 ? 0 : Math.abs(coefficient);
            above += square && coefficient < 0 ? 0 : Math.abs(coefficient);
        }
        if (!Double.isFinite(coefficients[0] + below + above)) {
            return Interval.ENTIRE;
        }
        return Interval.of(
                Rounding.addDown(coefficients[0], -Rounding.inflate(below)),
                Rounding.addUp(coefficients[0], Rounding.inflate(above)));
    }

    /** Bounds the slope in one variable of the terms of degree 2 and more, up to rounding. */
    public double curvature(int variable) {
        double sum = 0;
        for (int i = 1 + monomials.variables(); i < coefficients.length; i++) {
            sum += monomials.exponent(i, variable) * Math.abs(coefficients[i]);
        }
        return sum;
    }

    /** Returns the polynomial at a point, and adds its slopes there to an array. It rounds to nearest. */
    public double linearize(double[] point, double[] slopes) {
        double[] values = new double[coefficients.length];
        values[0] = 1;
        for (int i = 1; i < values.length; i++) {
            values[i] = values[monomials.earlier[i]] * point[monomials.factors[i]];
        }
        double[] weights = coefficients.clone();
        for (int i = values.length - 1; i > 0; i--) {
            slopes[monomials.factors[i]] += weights[i] * values[monomials.earlier[i]];
            weights[monomials.earlier[i]] += weights[i] * point[monomials.factors[i]];
        }
        return weights[0];
    }

    /** Returns the same quantity, with the terms of degree 2 and more in the radius. */
    public TaylorModel flattened() {
        Interval intercept = intercept();
        double[] linear = new double[coefficients.length];
        System.arraycopy(coefficients, 1, linear, 1, monomials.variables());
        linear[0] = intercept.isBounded() ? intercept.midpoint() : 0;
        return new TaylorModel(
                monomials, linear, intercept.isBounded() ? intercept.radius() : Double.POSITIVE_INFINITY);
    }

    /** Returns the sum of some models in the same variables, of which there is at least one, each times a weight. */
    public static TaylorModel sum(List<TaylorModel> models, double[] weights) {
        double[] sums = new double[models.get(0).size()];
        double error = 0;
        double roundoff = (weights.length + 2) * ROUNDOFF;
        for (int index = 0; index < weights.length; index++) {
            TaylorModel model = models.get(index);
            double size = 0;
            for (int i = 0; weights[index] != 0 && i < sums.length; i++) {
                sums[i] += weights[index] * model.coefficients[i];
                size += Math.abs(model.coefficients[i]);
            }
            error = Rounding.addUp(
                    error,
                    weights[index] == 0
                            ? 0
                            : Rounding.inflate(Math.abs(weights[index]) * (model.radius + roundoff * size)));
        }
        return new TaylorModel(models.get(0).monomials, sums, error);
    }

    /** Returns the same quantity on part of the domain, which is stretched to be the new one. */
    public TaylorModel restrict(Interval[] part) {
        double[] shifted = coefficients.clone();
        double error = radius;
        for (int variable = 0; variable < part.length; variable++) {
            error = Rounding.addUp(error, substitute(shifted, variable, part[variable]));
        }
        return new TaylorModel(monomials, shifted, error);
    }

    private TaylorModel restrict(int variable, Interval part) {
        double[] shifted = coefficients.clone();
        return new TaylorModel(monomials, shifted, Rounding.addUp(radius, substitute(shifted, variable, part)));
    }

    /** Replaces u by midpoint + radius·u, for a part of [-1, 1], by repeated synthetic division. Returns the error. */
    private double substitute(double[] terms, int variable, Interval part) {
        double centre = part.midpoint();
        double scale = part.radius();
        if (centre == 0 && scale == 1) {
            return 0;
        }
        double size = 0;
        for (double term : terms) {
            size += Math.abs(term);
        }
        int[] raised = monomials.products[1 + variable];
        for (int pass = 0; pass < monomials.order(); pass++) {
            for (int i = raised.length - 1; i >= 0; i--) {
                if (monomials.exponent(i, variable) >= pass) {
                    terms[i] += centre * terms[raised[i]];
                }
            }
        }
        for (int i = 1; i < terms.length; i++) {
            for (int power = monomials.exponent(i, variable); power > 0; power--) {
                terms[i] *= scale;
            }
        }
        // Each old term meets at most four roundings per degree, and spreads over new terms of no greater total size.
        return Rounding.inflate(size * ((4 * monomials.order() + 4) * ROUNDOFF));
    }

    /** Bounds the quantity by branch and bound, nearly as well as the radius allows. */
    public Interval tightRange() {
        Interval rough = range();
        if (!rough.isBounded() || monomials.order() < 2) {
            return rough;
        }
        double[] opposite = Arrays.stream(coefficients).map(term -> -term).toArray();
        return rough.intersect(Interval.of(-new TaylorModel(monomials, opposite, radius).greatest(), greatest()));
    }

    private double greatest() {
        record Part(TaylorModel model, double upper) {
            Part(TaylorModel model) {
                this(model, model.range().upper());
            }
        }
        PriorityQueue<Part> parts = new PriorityQueue<>(Comparator.comparingDouble(part -> -part.upper()));
        parts.add(new Part(onRisingFaces()));
        double tolerance = CLOSE_ENOUGH * spread();
        for (int cut = 0; cut < MOST_CUTS && parts.element().model().spread() > tolerance; cut++) {
            TaylorModel highest = parts.remove().model();
            int variable = highest.mostCurved();
            parts.add(new Part(highest.restrict(variable, Interval.of(-1, 0)).onRisingFaces()));
            parts.add(new Part(highest.restrict(variable, Interval.of(0, 1)).onRisingFaces()));
        }
        return parts.element().upper();
    }

    /** Fixes each variable in which the polynomial is proved monotonic at the end where it is greatest. */
    private TaylorModel onRisingFaces() {
        TaylorModel face = this;
        for (int variable = 0; variable < monomials.variables(); variable++) {
            double slope = face.coefficients[1 + variable];
            if (Math.abs(slope) > Rounding.inflate(face.curvature(variable))) {
                face = face.restrict(variable, Interval.of(Math.signum(slope)));
            }
        }
        return face == this ? this : face.onRisingFaces();
    }

    private int mostCurved() {
        return IntStream.range(0, monomials.variables())
                .boxed()
                .max(Comparator.comparingDouble(this::curvature))
                .orElseThrow();
    }
}
