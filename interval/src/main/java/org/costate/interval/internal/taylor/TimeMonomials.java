package org.costate.interval.internal.taylor;

import org.costate.interval.internal.arithmetic.Rounding;

/**
 * The monomials of some variables times the powers of one more, the time τ, which also ranges over [-1, 1]. A polynomial
 * in them is a curve of polynomials in the others. Its coefficients are a plain array, in the order of {@link #all}.
 */
public final class TimeMonomials {
    private static final double ROUNDOFF = 0x1p-53;

    private final Monomials all;

    /** For each monomial of the other variables, the numbers of its products with 1, τ, τ², ... */
    private final int[][] powers;

    /** Takes the products up to a total degree, which must exceed the order of the given monomials. */
    public TimeMonomials(Monomials others, int order) {
        int time = others.variables();
        this.all = new Monomials(time + 1, order);
        this.powers = new int[others.size()][];
        for (int monomial = 0; monomial < powers.length; monomial++) {
            int number = 0;
            int degree = 0;
            for (int variable = 0; variable < time; variable++) {
                for (int power = others.exponent(monomial, variable); power > 0; power--, degree++) {
                    number = all.products[1 + variable][number];
                }
            }
            powers[monomial] = new int[order - degree + 1];
            for (int k = 0; k < powers[monomial].length; k++) {
                powers[monomial][k] = k == 0 ? number : all.products[1 + time][powers[monomial][k - 1]];
            }
        }
    }

    public Monomials all() {
        return all;
    }

    /** Returns how many monomials the other variables have. */
    public int others() {
        return powers.length;
    }

    /** Returns the highest power of τ that multiplies a monomial of the other variables. */
    public int degree(int monomial) {
        return powers[monomial].length - 1;
    }

    /** Returns the number of a monomial of the other variables times a power of τ. */
    public int number(int monomial, int power) {
        return powers[monomial][power];
    }

    /** Returns the coefficients of the other variables at τ = ±1. {@link #roundingError} bounds their errors' sum. */
    public double[] atEnd(double[] curve, int sign) {
        double[] end = new double[powers.length];
        for (int monomial = 0; monomial < end.length; monomial++) {
            for (int k = degree(monomial); k >= 0; k--) {
                end[monomial] = sign * end[monomial] + curve[powers[monomial][k]];
            }
        }
        return end;
    }

    /** Returns the derivative in τ. {@link #roundingError} bounds the sum of its coefficients' errors. */
    public double[] derivative(double[] curve) {
        double[] derivative = new double[curve.length];
        for (int[] numbers : powers) {
            for (int k = 1; k < numbers.length; k++) {
                derivative[numbers[k - 1]] = k * curve[numbers[k]];
            }
        }
        return derivative;
    }

    /** Each coefficient is rounded at most once for each degree, or multiplied by no more than the order. */
    public double roundingError(double[] curve) {
        double size = 0;
        for (double coefficient : curve) {
            size += Math.abs(coefficient);
        }
        return Rounding.inflate(size * ((all.order() + 1) * ROUNDOFF));
    }

    /** Adds up the sizes of a model's terms that a curve has too, and which a better curve could thus cancel. */
    public double sizeOfCurve(TaylorModel model) {
        double size = 0;
        for (int[] numbers : powers) {
            for (int number : numbers) {
                size += Math.abs(model.coefficient(number));
            }
        }
        return size;
    }

    /** Adds up the sizes of a curve's terms that have the highest degree in the other variables, if there are any. */
    public double sizeOfHighest(double[] curve) {
        double size = 0;
        for (int monomial = powers.length - 1;
                monomial > 0 && degree(monomial) == degree(powers.length - 1);
                monomial--) {
            for (int number : powers[monomial]) {
                size += Math.abs(curve[number]);
            }
        }
        return size;
    }
}
