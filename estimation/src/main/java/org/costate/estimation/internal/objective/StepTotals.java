package org.costate.estimation.internal.objective;

import java.util.List;
import org.costate.core.StepCounts;

/** Adds up the work of several runs. */
public final class StepTotals {
    private StepTotals() {}

    public static StepCounts of(List<StepCounts> runs) {
        return new StepCounts(
                runs.stream().mapToLong(StepCounts::steps).sum(),
                runs.stream().mapToLong(StepCounts::rejections).sum(),
                runs.stream().mapToLong(StepCounts::jacobians).sum(),
                runs.stream().mapToLong(StepCounts::factorizations).sum());
    }
}
