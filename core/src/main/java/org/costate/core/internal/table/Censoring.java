package org.costate.core.internal.table;

/** Where a measurement lies, given the number in its cell. Only for counts does it matter whether a limit is included. */
public enum Censoring {
    NONE(0, ""),
    BELOW(-1, "<"),
    AT_MOST(-1, "<="),
    ABOVE(1, ">"),
    AT_LEAST(1, ">=");

    private final int side;
    private final String sign;

    Censoring(int side, String sign) {
        this.side = side;
        this.sign = sign;
    }

    /** Returns −1 below the number, 1 above it, and 0 for a measurement that is the number. */
    public int side() {
        return side;
    }

    /** Returns what stands before the number. */
    public String sign() {
        return sign;
    }

    /** Returns by how much a value misses the measurement, given that value less the cell's number. */
    public double miss(double difference) {
        return side * difference > 0 ? 0 : difference;
    }
}
