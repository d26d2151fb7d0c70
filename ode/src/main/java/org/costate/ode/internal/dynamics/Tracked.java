package org.costate.ode.internal.dynamics;

/**
 * A number that a run keeps for later, such as the instant of an event or the size of a dose. If it depends on the
 * unknowns, each sweep keeps its derivative in a register of that sweep's.
 *
 * @param register the register's number, or a negative number if nothing can change the value
 */
public record Tracked(double value, int register) {
    /** The register of a number that has no derivative. */
    public static final int NONE = -1;

    public static Tracked constant(double value) {
        return new Tracked(value, NONE);
    }

    public boolean varies() {
        return register != NONE;
    }
}
