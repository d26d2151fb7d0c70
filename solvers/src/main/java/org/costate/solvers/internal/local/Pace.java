package org.costate.solvers.internal.local;

import java.util.ArrayList;
import java.util.List;

/** The costs of a descent's steps, which tell whether it is worth going on with. */
final class Pace {
    private static final int WINDOW = 8;
    /** A descent that gains less in a window would take 400 steps more. */
    private static final double LEAST_SHARE = 0.02;

    private final List<Double> costs = new ArrayList<>();

    /** Forgets the earlier costs, which do not compare with this one. */
    void restart(double cost) {
        costs.clear();
        costs.add(cost);
    }

    void add(double cost) {
        costs.add(cost);
    }

    double last() {
        return costs.get(costs.size() - 1);
    }

    /** Returns what the last steps have gained; infinite if there have not been so many. */
    double gain(int steps) {
        return costs.size() > steps ? costs.get(costs.size() - 1 - steps) - last() : Double.POSITIVE_INFINITY;
    }

    /** Tells whether the descent is too slow to gain this much. */
    boolean fallsShortOf(double gain) {
        return gain(WINDOW) < LEAST_SHARE * gain;
    }
}
