package org.costate.ode.internal.switches;

import org.costate.ode.internal.scheme.Stepper;

/** Shortens a step to the first instant at which a switch of the state is contradicted, by taking it again. */
final class SwitchLocator {
    private final Switchboard board;
    private final SwitchSearch search;
    private final double[] early;
    private final double[] late;

    SwitchLocator(Switchboard board, SwitchSearch search) {
        this.board = board;
        this.search = search;
        early = new double[board.count()];
        late = new double[board.count()];
    }

    /** Returns the end of the step, which the stepper has then just taken, or NaN if it failed. */
    double shorten(Stepper stepper, double from, double to, double[] state, double[] next) {
        double inside = search.inStep(stepper, from, to, state, next);
        boolean retaken = inside < to;
        // The curve may pass a threshold before the steps do, so a false alarm does not clear the rest of the step.
        for (double skip = (to - from) / SwitchSearch.PARTS; inside < to; skip *= 2) {
            if (isContradictedAfter(stepper, from, inside, state, next)) {
                return locate(stepper, from, inside, state, next);
            }
            inside = inside + skip < to ? search.search(inside + skip, to) : to;
        }
        if (retaken) {
            stepper.step(from, to, state, next);
        }
        return isContradicted(to, next) ? locate(stepper, from, to, state, next) : to;
    }

    private boolean isContradictedAfter(Stepper stepper, double from, double to, double[] state, double[] next) {
        return stepper.step(from, to, state, next) && isContradicted(to, next);
    }

    private boolean isContradicted(double time, double[] state) {
        double[] values = board.evaluate(time, state);
        for (int index = 0; index < values.length; index++) {
            if (board.dependsOnState(index) && board.contradicts(index, values[index])) {
                return true;
            }
        }
        return false;
    }

    /** The Illinois method, with a bisection whenever two trials have not halved the bracket. */
    private double locate(Stepper stepper, double from, double to, double[] state, double[] next) {
        System.arraycopy(board.evaluate(to, next), 0, late, 0, late.length);
        System.arraycopy(board.evaluate(from, state), 0, early, 0, early.length);
        double earlyWeight = 1;
        double lateWeight = 1;
        double resolution = 2 * Math.ulp(Math.max(Math.abs(from), Math.abs(to))) + 1e-15 * (to - from);
        double low = from;
        double high = to;
        double width = high - low;
        boolean wasLate = false;
        for (int trial = 1; high - low > 2 * resolution; trial++) {
            boolean isSlow = trial % 3 == 0 && high - low > width / 2;
            width = trial % 3 == 0 ? high - low : width;
            double time = Math.max(
                    low + resolution,
                    Math.min(
                            high - resolution,
                            low + (isSlow ? 0.5 : secantShare(earlyWeight / lateWeight)) * (high - low)));
            if (!stepper.step(from, time, state, next)) {
                return Double.NaN;
            }
            boolean isLate = isContradicted(time, next);
            System.arraycopy(board.evaluate(time, next), 0, isLate ? late : early, 0, late.length);
            // An end that is kept twice in a row counts for half, so that the secant does not creep up from one side.
            double kept = trial > 1 && isLate == wasLate ? 0.5 : 1;
            earlyWeight = isLate ? kept * earlyWeight : 1;
            lateWeight = isLate ? 1 : kept * lateWeight;
            wasLate = isLate;
            high = isLate ? time : high;
            low = isLate ? low : time;
        }
        return stepper.step(from, high, state, next) ? high : Double.NaN;
    }

    private double secantShare(double earlyWeight) {
        double share = 1;
        for (int index = 0; index < late.length; index++) {
            if (board.contradicts(index, late[index])) {
                double threshold = board.threshold(index, late[index]).value();
                double before = earlyWeight * (early[index] - threshold);
                double root = before / (before - (late[index] - threshold));
                share = Math.min(share, Double.isNaN(root) ? 0.5 : root);
            }
        }
        return share;
    }
}
