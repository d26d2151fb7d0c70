package org.costate.interval;

/** How a guaranteed computation ended. Whichever it is, the bounds that come with it hold. */
public enum Outcome {
    /** It did all that was asked. */
    COMPLETE,
    /** It proved that nothing agrees with the data. */
    INCONSISTENT,
    /** It met a limit, was cancelled, or could not enclose the model any further. */
    STOPPED
}
