package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.List;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.BoundedMeasurement;

/** Counts the measurements that one box is proved to agree with, proved to violate, or neither. */
final class ConstraintCount {
    private final int outliers;
    private final int[] undecided;
    private int count;
    private int violations;
    private int culprit = -1;

    /** Starts from what the parent knew, with a number of measurements that may disagree. */
    ConstraintCount(OpenConstraints inherited, int outliers) {
        this.outliers = outliers;
        this.undecided = new int[inherited.readings().length];
        this.violations = inherited.violations();
    }

    static boolean decides(BoundedMeasurement reading, Interval value, boolean defined) {
        return !value.intersects(reading.allowed())
                || (defined && reading.certain().contains(value));
    }

    /** Counts the model's values for a measurement, and tells whether it stays undecided. */
    boolean add(int number, BoundedMeasurement reading, Interval value, boolean defined) {
        if (!decides(reading, value, defined)) {
            undecided[count++] = number;
            return true;
        }
        if (!value.intersects(reading.allowed())) {
            violations++;
            culprit = number;
        }
        return false;
    }

    /** Notes that no point of the box agrees with all the undecided measurements up to this one. */
    void ruleOut(int number) {
        violations = outliers + 1;
        culprit = number;
    }

    boolean isRuledOut() {
        return violations > outliers;
    }

    /** Returns with how many of the undecided measurements a solution in the box may still disagree. */
    int tolerated() {
        return outliers - violations;
    }

    /** Tells whether the measurements so far neither rule the box out nor prove it. */
    boolean isOpen() {
        return !isRuledOut() && count > tolerated();
    }

    /** Puts the undecided measurements in the order of a number for each that is not negative, the least first. */
    void sortBy(float[] keys) {
        long[] keyed = new long[count];
        Arrays.setAll(keyed, index -> (long) Float.floatToIntBits(keys[index]) << Integer.SIZE | undecided[index]);
        Arrays.sort(keyed);
        for (int index = 0; index < count; index++) {
            undecided[index] = (int) keyed[index];
        }
    }

    int[] undecided() {
        return Arrays.copyOf(undecided, count);
    }

    BoxClassifier.Verdict<OpenConstraints> verdict(
            Interval[] kept, List<Prediction> models, Interval[] domain, double[] weights) {
        if (!isOpen()) {
            return new BoxClassifier.Verdict<>(
                    isRuledOut() ? BoxClassifier.Label.OUTSIDE : BoxClassifier.Label.INNER,
                    kept,
                    OpenConstraints.NOTHING,
                    culprit);
        }
        return new BoxClassifier.Verdict<>(
                BoxClassifier.Label.UNDECIDED,
                kept,
                new OpenConstraints(undecided(), violations, models, domain),
                -1,
                weights);
    }
}
