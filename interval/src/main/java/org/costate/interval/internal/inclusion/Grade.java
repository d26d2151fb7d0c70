package org.costate.interval.internal.inclusion;

/** What is proved of a formula on a whole box. Each grade implies those below it. */
public final class Grade {
    /** It may be undefined somewhere. */
    public static final int PARTIAL = 0;
    /** It is defined everywhere, but may jump or be infinitely steep. */
    public static final int DEFINED = 1;
    /** It is continuous, and pieced together from smooth formulas by abs, min and max. */
    public static final int LIPSCHITZ = 2;
    /** It equals one formula that has all derivatives. */
    public static final int SMOOTH = 3;

    private Grade() {}

    /** Returns the grade of a formula that has no kink. */
    static int of(boolean smooth, boolean defined) {
        return smooth ? SMOOTH : defined ? DEFINED : PARTIAL;
    }
}
