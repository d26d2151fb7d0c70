package org.costate.ode.internal.linear;

/** A number of about 32 digits, as the sum of a double and a much smaller one (Dekker, 1971). */
record DoubleDouble(double high, double low) {
    static final DoubleDouble ZERO = of(0);

    static DoubleDouble of(double value) {
        return new DoubleDouble(value, 0);
    }

    /** Knuth's sum of two doubles, which loses nothing. */
    private static DoubleDouble sum(double a, double b) {
        double sum = a + b;
        double part = sum - a;
        return new DoubleDouble(sum, (a - (sum - part)) + (b - part));
    }

    DoubleDouble plus(DoubleDouble other) {
        DoubleDouble leading = sum(high, other.high);
        return sum(leading.high, leading.low + (low + other.low));
    }

    DoubleDouble negated() {
        return new DoubleDouble(-high, -low);
    }

    DoubleDouble times(DoubleDouble other) {
        double product = high * other.high;
        return sum(product, Math.fma(high, other.high, -product) + (high * other.low + low * other.high));
    }

    DoubleDouble over(DoubleDouble other) {
        double quotient = high / other.high;
        return sum(quotient, plus(other.times(of(-quotient))).high / other.high);
    }
}
