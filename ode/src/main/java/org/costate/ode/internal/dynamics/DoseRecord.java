package org.costate.ode.internal.dynamics;

import java.util.List;

/**
 * What one row of the data does to the model: a reset to the initial values, then a steady state, then doses.
 *
 * @param steadyInterval NaN, unless the amounts have been given this often for ever; 0 if they have flowed in all along
 * @param amounts one for each {@code dose} statement that takes the row
 */
public record DoseRecord(double time, boolean resets, double steadyInterval, List<Amount> amounts) {
    /** NONMEM's code for an infusion whose duration the model gives. */
    public static final double MODELLED = -2;

    /**
     * What one statement takes of a row.
     *
     * @param statement its position among the model's doses
     * @param rate 0 for a bolus, the amount per time of an infusion, or {@link #MODELLED} for the statement's duration
     */
    public record Amount(int statement, double amount, double rate) {}

    /** Creates the record of a plain dose. */
    public DoseRecord(double time, int statement, double amount, double rate) {
        this(time, false, Double.NaN, List.of(new Amount(statement, amount, rate)));
    }

    public static DoseRecord reset(double time) {
        return new DoseRecord(time, true, Double.NaN, List.of());
    }

    public boolean isSteady() {
        return !Double.isNaN(steadyInterval);
    }

    /** Returns the plain doses of this record at another instant. */
    public DoseRecord repeatedAt(double instant) {
        return new DoseRecord(instant, false, Double.NaN, amounts);
    }
}
