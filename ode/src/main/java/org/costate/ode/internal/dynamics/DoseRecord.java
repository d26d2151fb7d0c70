package org.costate.ode.internal.dynamics;

/**
 * One row of the data that gives a dose, or that resets the model.
 *
 * @param statement which of the model's {@code dose} statements takes it; -1 for a reset to the initial values
 * @param rate 0 for a bolus, the amount per time of an infusion, or {@link #MODELLED} for the statement's duration
 */
public record DoseRecord(double time, int statement, double amount, double rate) {
    /** NONMEM's code for an infusion whose duration the model gives. */
    public static final double MODELLED = -2;

    public static DoseRecord reset(double time) {
        return new DoseRecord(time, -1, 0, 0);
    }

    public boolean isReset() {
        return statement < 0;
    }
}
