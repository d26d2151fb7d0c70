package org.costate.interval;

import java.math.BigDecimal;
import org.costate.core.InputException;

/** The width below which a side of a box is no longer cut. */
public final class Precision {
    private final double amount;
    private final boolean relative;

    private Precision(double amount, boolean relative) {
        if (!(amount > 0 && Double.isFinite(amount))) {
            throw new InputException(
                    "the precision is " + amount + "; give a positive width such as 0.01, or a share such as 0.5%");
        }
        this.amount = amount;
        this.relative = relative;
    }

    /** Returns one width for all sides. */
    public static Precision width(double width) {
        return new Precision(width, false);
    }

    /** Returns, for each side, this percentage of its whole range. */
    public static Precision percent(double percent) {
        return new Precision(percent, true);
    }

    /** Returns the width for a quantity with this range. */
    public double widthFor(Interval range) {
        return relative ? amount / 50 * range.radius() : amount;
    }

    @Override
    public String toString() {
        return BigDecimal.valueOf(amount).stripTrailingZeros().toPlainString() + (relative ? "%" : "");
    }
}
