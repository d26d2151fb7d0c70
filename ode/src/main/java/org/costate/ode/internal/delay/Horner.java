package org.costate.ode.internal.delay;

/** Evaluates a polynomial whose coefficients stand in an array, from the lowest power up. */
final class Horner {
    private Horner() {}

    static double value(double[] coefficients, int offset, int count, double x) {
        double sum = 0;
        for (int power = count - 1; power >= 0; power--) {
            sum = sum * x + coefficients[offset + power];
        }
        return sum;
    }

    static double slope(double[] coefficients, int offset, int count, double x) {
        double sum = 0;
        for (int power = count - 1; power > 0; power--) {
            sum = sum * x + power * coefficients[offset + power];
        }
        return sum;
    }
}
