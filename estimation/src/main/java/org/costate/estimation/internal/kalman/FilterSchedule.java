package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.Points;
import org.costate.ode.internal.dynamics.Grid;

/**
 * The measurements of one experiment as the steps of a {@link LinearFilter}. A step takes at most one measurement of each
 * observation, so replicates follow by steps of no length. Immutable.
 */
final class FilterSchedule {
    /** For each step and observation, the point's row among the residuals of all experiments, or −1. */
    final int[] rows;

    /** The measurement in each of those places. */
    final double[] measured;

    /** The distinct lengths of step, ascending. */
    final double[] lengths;

    final List<Stretch> stretches = new ArrayList<>();

    /** The steps from one up to another, which have one of the lengths and take the same observations. */
    record Stretch(int from, int to, int length) {}

    FilterSchedule(ExperimentPlan plan, Points points) {
        Grid grid = plan.grid();
        int width = plan.definition().observations().size();
        int[] firstSteps = new int[grid.size() + 1];
        int[] stepOf = new int[points.rows.length];
        for (int stop = 0; stop < grid.size(); stop++) {
            firstSteps[stop + 1] = firstSteps[stop];
            for (int point = points.starts[stop]; point < points.starts[stop + 1]; point++) {
                boolean replicate =
                        point > points.starts[stop] && points.observations[point - 1] == points.observations[point];
                stepOf[point] = replicate ? stepOf[point - 1] + 1 : firstSteps[stop];
                firstSteps[stop + 1] = Math.max(firstSteps[stop + 1], stepOf[point] + 1);
            }
        }
        double[] gaps = gaps(grid, firstSteps);
        rows = new int[gaps.length * width];
        measured = new double[rows.length];
        Arrays.fill(rows, -1);
        for (int point = 0; point < stepOf.length; point++) {
            int place = stepOf[point] * width + points.observations[point];
            rows[place] = points.rows[point];
            measured[place] = points.measured[point];
        }
        lengths = distinct(
                gaps,
                4
                        * Math.ulp(Math.max(
                                Math.abs(plan.data().start()),
                                Math.abs(plan.data().end()))));
        findStretches(gaps, width);
    }

    private static double[] gaps(Grid grid, int[] firstSteps) {
        double[] gaps = new double[firstSteps[grid.size()]];
        double time = grid.stop(0);
        for (int stop = 0; stop < grid.size(); stop++) {
            if (firstSteps[stop] < firstSteps[stop + 1]) {
                gaps[firstSteps[stop]] = grid.stop(stop) - time;
                time = grid.stop(stop);
            }
        }
        return gaps;
    }

    /** Lengths that differ by no more than the instants are rounded are one. */
    private static double[] distinct(double[] gaps, double resolution) {
        double[] sorted = gaps.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (double length : sorted) {

            if (count == 0 || length > sorted[count - 1] + resolution) {
                sorted[count++] = length;
            }
        }
        return Arrays.copyOf(sorted, count);
    }

    private void findStretches(double[] gaps, int width) {
        int from = 0;
        for (int step = 1; step <= gaps.length; step++) {
            boolean same = step < gaps.length && lengthOf(gaps[step]) == lengthOf(gaps[from]);
            for (int j = 0; same && j < width; j++) {
                same = (rows[step * width + j] < 0) == (rows[from * width + j] < 0);
            }
            if (!same) {
                stretches.add(new Stretch(from, step, lengthOf(gaps[from])));
                from = step;
            }
        }
    }

    private int lengthOf(double gap) {
        int found = Arrays.binarySearch(lengths, gap);
        return found >= 0 ? found : -found - 2;
    }
}
