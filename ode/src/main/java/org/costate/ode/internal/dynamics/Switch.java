package org.costate.ode.internal.dynamics;

/**
 * What is known of one switch besides its function.
 *
 * @param line where it stands in the model text
 * @param partner the switch that watches this one's share while it slides, or for that one, the switch that slides;
 *     for a delay, its number; otherwise -1
 */
public record Switch(Kind kind, int line, int partner) {
    /** Why a function is watched. */
    public enum Kind {
        /** A comparison or a {@code sign}: the formula jumps where the function is zero. */
        JUMP(FixedThresholds.SIGN),
        /** Only the formula's slope jumps there. */
        KINK(FixedThresholds.SIGN),
        FLOOR(FixedThresholds.FLOOR),
        /** The function stands under a root. It may come to rest at zero, but not pass it. */
        EDGE(FixedThresholds.EDGE),
        /** The function is the share of the time that a sliding switch spends on its positive side. */
        SHARE(FixedThresholds.SHARE),
        /** The function is the instant that a delay reads. Its thresholds come from the run; see {@link DelayedSignals}. */
        DELAY(FixedThresholds.SIGN);

        private final FixedThresholds thresholds;

        Kind(FixedThresholds thresholds) {
            this.thresholds = thresholds;
        }

        public Thresholds thresholds() {
            return thresholds;
        }
    }

    public Thresholds thresholds() {
        return kind.thresholds;
    }
}
