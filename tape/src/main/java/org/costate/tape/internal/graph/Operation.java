package org.costate.tape.internal.graph;

/**
 * The instructions of a {@link Tape}. A condition is 1, 0, or NaN where what it compares is undefined.
 *
 * @see Arithmetic for the meaning of each
 */
public enum Operation {
    CONSTANT(0),
    /** Reads one element of a {@link Port}. */
    LOAD(0),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    POWER(2),
    NEGATE(1),
    EXP(1),
    LOG(1),
    LOG10(1),
    SQRT(1),
    SIN(1),
    COS(1),
    TAN(1),
    ASIN(1),
    ACOS(1),
    ATAN(1),
    ATAN2(2),
    SINH(1),
    COSH(1),
    TANH(1),
    ABS(1),
    SIGN(1),
    MIN(2),
    MAX(2),
    LESS(2),
    LESS_OR_EQUAL(2),
    AND(2),
    OR(2),
    NOT(1),
    /** {@code if(first, second, third)}. The branch that is not taken may be undefined. */
    SELECT(3),
    /** The product of the chain rule, in derived tapes only: zero times anything, even infinity or NaN, is zero. */
    CHAIN(2),
    /** The first operand unless it is NaN, else the second. Only in tapes whose switches are frozen. */
    OR_ELSE(2);

    private final int arity;

    Operation(int arity) {
        this.arity = arity;
    }

    public int arity() {
        return arity;
    }

    /** Tells whether the result is a truth value. */
    public boolean isCondition() {
        return this == LESS || this == LESS_OR_EQUAL || this == AND || this == OR || this == NOT || this == OR_ELSE;
    }
}
