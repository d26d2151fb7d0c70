package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.estimation.internal.experiment.PointValues;
import org.costate.ode.internal.algebra.Blocks;
import org.jspecify.annotations.Nullable;

/**
 * The recursion of the {@link LinearFilter} through one experiment, with its tangents and its adjoint, for one thread.
 * Where steps repeat, the covariance reaches a fixed point, and from there only the mean is carried on.
 */
final class Disturbance {
    /** A covariance that changes by less than this share over a block of steps has reached its fixed point. */
    private static final double SETTLED = 1e-12;

    private static final int STEPS_COMPARED = 16;

    /** With the next, few enough for a time limit to hold with a large model, and too many for the calls to show in a profile. */
    private static final int MOST_STEPS_AT_ONCE = 1024;

    private static final int PASSAGES_BETWEEN_WATCHES = 16;

    private final StateSpace space;
    private final FilterLayout layout;
    private final FilterSchedule schedule;
    private final PointValues rows;
    private final Runnable watcher;
    private final Discretization discretization;
    private final FilterSteps full;
    private final FilterSteps settled;
    private final List<Passage> passages = new ArrayList<>();
    private final int width;
    private final double[] fixed;
    private final double[] byFixed;
    private final double[] carried;
    private final double[] earlier;
    private final double[] last;
    /** The reciprocal of the innovation's standard deviation, for each place of the schedule. */
    private final double[] weights;

    /**
     * Steps that are taken in one call.
     *
     * @param row the first of their rows in the tables
     * @param gains null while the covariance is carried
     */
    private record Passage(
            FilterSchedule.Stretch stretch,
            int from,
            int count,
            FilterSteps steps,
            int row,
            double @Nullable [] gains) {}

    Disturbance(StateSpace space, FilterSchedule schedule, PointValues rows, Runnable watcher) {
        this.space = space;
        this.schedule = schedule;
        this.rows = rows;
        this.watcher = watcher;
        layout = space.layout();
        width = layout.observations();
        discretization = new Discretization(layout.states(), schedule.lengths);
        full = new FilterSteps(space.full());
        settled = new FilterSteps(space.settled());
        fixed = new double[layout.fixed() + layout.flags()];
        byFixed = new double[layout.flags()];
        carried = new double[layout.carried()];
        earlier = new double[layout.moments()];
        last = new double[layout.moments()];
        weights = new double[schedule.rows.length];
    }

    /** Returns the estimate after the last step, and then its covariance. */
    double[] last() {
        return last;
    }

    /** Writes the rows' innovations, given the entries of the {@link StateSpace} and the simulation minus the data. */
    void run(double[] entries, double[] differences) {
        discretization.prepare(entries);
        start(entries, 0);
        passages.clear();
        full.clear();
        settled.clear();
        for (FilterSchedule.Stretch stretch : schedule.stretches) {
            double[] gains = null;
            for (int from = stretch.from(); from < stretch.to(); ) {
                FilterSteps steps = gains == null ? full : settled;
                int count = Math.min(stretch.to() - from, gains == null ? STEPS_COMPARED : MOST_STEPS_AT_ONCE);
                passages.add(new Passage(stretch, from, count, steps, steps.add(count), gains));
                System.arraycopy(carried, 0, earlier, 0, earlier.length);
                run(enter(passages.size() - 1), differences);
                // A covariance that starts at its fixed point may have derivatives that do not.
                if (gains == null && from > stretch.from() && hasSettled()) {
                    gains = Arrays.copyOfRange(carried, layout.moments(), carried.length);
                }
                from += count;
            }
        }
        System.arraycopy(carried, 0, last, 0, last.length);
    }

    /** Takes the initial covariance, C and R from the entries, or their tangents from the entries' own. */
    private void start(double[] entries, int offset) {
        Arrays.fill(carried, 0);
        for (int i = 0; i < layout.states(); i++) {
            carried[variance(i)] = entries[space.spreads() + i];
        }
        System.arraycopy(entries, space.outputs(), fixed, offset + layout.outputs(), layout.gains());
    }

    private int variance(int state) {
        return layout.states() + Symmetric.index(state, state);
    }

    /** Each entry is measured against its two variances, since the states may differ in unit. */
    private boolean hasSettled() {
        for (int i = 0, entry = layout.states(); i < layout.states(); i++) {
            for (int j = 0; j <= i; j++, entry++) {
                double scale = Math.sqrt(Math.abs(carried[variance(i)] * carried[variance(j)]));
                if (!(Math.abs(carried[entry] - earlier[entry]) <= SETTLED * scale)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Sets what a passage holds fixed. */
    private Passage enter(int index) {
        if (index % PASSAGES_BETWEEN_WATCHES == 0) {
            watcher.run();
        }
        Passage passage = passages.get(index);
        series(passage).step(length(passage), fixed);
        for (int j = 0; j < width; j++) {
            fixed[layout.flags() + j] = schedule.rows[passage.from * width + j] < 0 ? 0 : 1;
        }
        if (passage.gains != null) {
            System.arraycopy(passage.gains, 0, fixed, layout.settledGains(), layout.gains());
        }
        return passage;
    }

    private StepSeries series(Passage passage) {
        return discretization.seriesOf(passage.stretch.length());
    }

    private double length(Passage passage) {
        return schedule.lengths[passage.stretch.length()];
    }

    private void run(Passage passage, double[] differences) {
        FilterSteps steps = passage.steps;
        int first = steps.innovations(passage.row);
        gather(passage, differences, steps.trail(), first + 2 * width, steps.trailWidth());
        steps.run(fixed, carried, passage.row, passage.row + passage.count);
        for (int j = 0; j < width; j++) {
            if (isMeasured(passage, j)) {
                publish(passage, j, steps.trail(), first + 2 * j, steps.trailWidth());
            }
        }
    }

    private boolean isMeasured(Passage passage, int observation) {
        return schedule.rows[passage.from * width + observation] >= 0;
    }

    /** Copies a passage's points into columns of a table. What is missing, or has no source, counts as zero. */
    private void gather(Passage passage, double @Nullable [] source, double[] table, int offset, int stride) {
        for (int j = 0; j < width; j++) {
            double[] own = isMeasured(passage, j) ? source : null;
            for (int k = 0, place = passage.from * width + j; k < passage.count; k++, place += width) {
                table[offset + k * stride + j] = own == null ? 0 : own[schedule.rows[place]];
            }
        }
    }

    private void publish(Passage passage, int observation, double[] trail, int offset, int stride) {
        double deviation = 0;
        double weight = 0;
        for (int k = 0, place = passage.from * width + observation; k < passage.count; k++, place += width) {
            if (k == 0 || passage.gains == null) {
                deviation = KalmanSource.deviation(trail[offset + k * stride + 1]);
                weight = 1 / deviation;
            }
            double innovation = trail[offset + k * stride];
            int row = schedule.rows[place];
            weights[place] = weight;
            rows.residuals()[row] = innovation * weight;
            rows.predictions()[row] = schedule.measured[place] + innovation;
            rows.deviations()[row] = deviation;
        }
    }

    /**
     * Writes the tangents of r and ln s in one direction, and returns that of the last estimate.
     *
     * @param differences the tangents of the simulation, which may be the column itself; null if it does not move
     */
    double[] tangent(double[] entries, double @Nullable [] differences, double[] column, double[] scaleColumn) {
        discretization.begin(series -> series.move(entries), series -> {});
        start(entries, layout.fixed());
        for (int index = 0; index < passages.size(); index++) {
            Passage passage = enter(index);
            series(passage).tangent(length(passage), fixed, layout.fixed());
            if (passage.gains != null) {
                System.arraycopy(
                        carried, layout.moments(), fixed, layout.fixed() + layout.settledGains(), layout.gains());
            }
            double[] table = passage.steps.table();
            gather(passage, differences, table, (3 * passage.row + 2) * width, 3 * width);
            passage.steps.tangent(fixed, carried, passage.row, passage.row + passage.count);
            for (int j = 0; j < width; j++) {
                if (isMeasured(passage, j)) {
                    deliver(passage, j, column, scaleColumn);
                }
            }
        }
        // Every innovation and variance goes into the mean, and what is not finite stays so.
        if (!Blocks.isFinite(carried)) {
            throw KalmanSource.infiniteSlope();
        }
        return Arrays.copyOf(carried, layout.states());
    }

    private void deliver(Passage passage, int observation, double[] column, double[] scaleColumn) {
        double[] table = passage.steps.table();
        int cell = 3 * passage.row * width + 2 * observation;
        for (int k = 0, place = passage.from * width + observation;
                k < passage.count;
                k++, place += width, cell += 3 * width) {
            int row = schedule.rows[place];
            column[row] = table[cell] * weights[place];
            scaleColumn[row] = table[cell + 1] * weights[place] * weights[place] / 2;
        }
    }

    /** Takes the weights of r and ln s back to those of the simulation's points, and of the entries. */
    void adjoint(double[] ofResiduals, double[] ofScales, double[] byDifferences, double[] byEntries) {
        Arrays.fill(byEntries, 0);
        Arrays.fill(byFixed, 0);
        Arrays.fill(carried, 0);
        discretization.begin(StepSeries::beginAdjoint, series -> series.finishAdjoint(byEntries));
        for (int index = passages.size() - 1; index >= 0; index--) {
            Passage passage = enter(index);
            weigh(passage, ofResiduals, ofScales);
            passage.steps.adjoint(fixed, carried, byFixed, passage.row, passage.row + passage.count);
            passOn(passage, byDifferences);
            series(passage).addAdjoint(length(passage), byFixed);
            Arrays.fill(byFixed, 0, layout.outputs(), 0);
            if (passage.gains != null) {
                Blocks.addMultiple(carried, layout.moments(), 1, byFixed, layout.settledGains(), layout.gains());
                Arrays.fill(byFixed, layout.settledGains(), byFixed.length, 0);
            }
        }
        discretization.finish();
        System.arraycopy(byFixed, layout.outputs(), byEntries, space.outputs(), layout.gains());
        for (int i = 0; i < layout.states(); i++) {
            byEntries[space.spreads() + i] = carried[variance(i)];
        }
    }

    private void weigh(Passage passage, double[] ofResiduals, double[] ofScales) {
        double[] table = passage.steps.table();
        for (int j = 0; j < width; j++) {
            int cell = (3 * passage.row + 1) * width + 2 * j;
            for (int k = 0, place = passage.from * width + j;
                    k < passage.count;
                    k++, place += width, cell += 3 * width) {
                int row = schedule.rows[place];
                table[cell] = row < 0 ? 0 : ofResiduals[row] * weights[place];
                table[cell + 1] = row < 0 ? 0 : ofScales[row] * weights[place] * weights[place] / 2;
            }
        }
    }

    private void passOn(Passage passage, double[] byDifferences) {
        double[] table = passage.steps.table();
        for (int j = 0; j < width; j++) {
            int count = isMeasured(passage, j) ? passage.count : 0;
            for (int k = 0, place = passage.from * width + j; k < count; k++, place += width) {
                byDifferences[schedule.rows[place]] = table[3 * (passage.row + k) * width + j];
            }
        }
    }
}
