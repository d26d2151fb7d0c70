package org.costate.interval.internal.search;

import java.util.Optional;
import org.costate.interval.Interval;

/**
 * Tests boxes, on one thread. A verdict must depend on the arguments alone, so that no result depends on which thread
 * was given which box.
 *
 * @param <K> what a box hands down to its halves
 */
interface BoxClassifier<K> {
    /** Tests a box, which is {@code last} if it will not be cut again. */
    Verdict<K> classify(Interval[] box, K inherited, boolean last);

    /** Says what keeps a box from being tested at all, for people, if anything does. */
    default Optional<String> difficulty(Interval[] box) {
        return Optional.empty();
    }

    /** What is known of a box. */
    enum Label {
        INNER,
        UNDECIDED,
        OUTSIDE
    }

    /**
     * The result of a test.
     *
     * @param kept the part of the box outside which there is no solution
     * @param culprit for a box that is outside, the number of what ruled it out
     * @param weights none, or for each side how much cutting it would help
     */
    record Verdict<K>(Label label, Interval[] kept, K knowledge, int culprit, double[] weights) {
        static final double[] NO_WEIGHTS = {};

        Verdict(Label label, Interval[] kept, K knowledge, int culprit) {
            this(label, kept, knowledge, culprit, NO_WEIGHTS);
        }
    }
}
