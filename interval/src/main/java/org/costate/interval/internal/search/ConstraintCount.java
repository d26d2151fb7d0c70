package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.List;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.taylor.TaylorModel;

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

    /** Tells whether the box is undecided, and a solution in it must agree with every undecided measurement. */
    boolean needsAll() {
        return violations == outliers && count > 0;
    }

    int[] undecided() {
        return Arrays.copyOf(undecided, count);
    }

    BoxClassifier.Verdict<OpenConstraints> verdict(Interval[] kept, List<TaylorModel> models, Interval[] domain) {
        if (isRuledOut() || violations + count <= outliers) {
            return new BoxClassifier.Verdict<>(
                    isRuledOut() ? BoxClassifier.Label.OUTSIDE : BoxClassifier.Label.INNER,
                    kept,
                    OpenConstraints.NOTHING,
                    culprit);
        }
        return new BoxClassifier.Verdict<>(
                BoxClassifier.Label.UNDECIDED, kept, new OpenConstraints(undecided(), violations, models, domain), -1);
    }
}
