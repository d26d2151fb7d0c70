package org.costate.ode.internal.tableau;

/**
 * The name of a vector, with one element for each state, in the equations of a Runge-Kutta step. The same name stands
 * for the vector's value, its tangent or its adjoint, whichever is being computed.
 *
 * @param index the stage or the power, for a role that has several vectors
 */
public record StepVector(Role role, int index) {
    public static final StepVector START = Role.START.at(0);
    public static final StepVector END = Role.END.at(0);
    public static final StepVector ERROR = Role.ERROR.at(0);

    /** How many roles there are. */
    public static final int ROLES = Role.values().length;

    /** Returns a small number that no other vector has. */
    public int number() {
        return number(role, index);
    }

    public static int number(Role role, int index) {
        return index * ROLES + role.ordinal();
    }

    /** What a vector is to the step. */
    public enum Role {
        /** The state from which the step starts. */
        START,
        /** The state at a stage. */
        STAGE,
        /** The rates at a stage; zero for an algebraic state. */
        SLOPE,
        /** How far each algebraic state has moved from the start to a stage; zero for the other states. */
        ALGEBRAIC,
        /** The state at which the step ends. */
        END,
        /** The estimate of the step's error. */
        ERROR,
        /** A coefficient of the polynomial that follows the state through the step. */
        COEFFICIENT;

        public StepVector at(int index) {
            return new StepVector(this, index);
        }
    }
}
