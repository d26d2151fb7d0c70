package org.costate.thermal.internal;

import java.util.Locale;

/** What a value of a network stands for. */
enum Quantity {
    CAPACITY("J/K", true),
    RESISTANCE("K/W", true),
    LAG("s", true),
    GAIN("", false),
    APERTURE("m2", false),
    POWER("W", false),
    TEMPERATURE("", false),
    SET_POINT("", false),
    HYSTERESIS("K", true);

    private final String unit;
    private final boolean positive;

    Quantity(String unit, boolean positive) {
        this.unit = unit;
        this.positive = positive;
    }

    String unit() {
        return unit;
    }

    /** Tells whether zero makes no sense for it, as where the model divides by it. */
    boolean isPositive() {
        return positive;
    }

    /** Tells whether it is in the unit of the nodes. */
    boolean isTemperature() {
        return this == TEMPERATURE || this == SET_POINT;
    }

    boolean admits(double value) {
        return Double.isFinite(value) && (isTemperature() || this == POWER || (positive ? value > 0 : value >= 0));
    }

    String demand() {
        return positive
                ? "a positive number"
                : this == GAIN || this == APERTURE ? "a number from 0 up" : "a finite number";
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
