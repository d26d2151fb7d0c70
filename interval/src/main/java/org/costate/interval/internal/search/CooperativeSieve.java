package org.costate.interval.internal.search;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.flow.CooperativeFlow;
import org.costate.interval.internal.inclusion.Contractor;
import org.costate.interval.internal.inclusion.IntervalFormula;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.SegmentGrid;

/**
 * Rules out wide boxes by a {@link CooperativeFlow}, on one thread. It follows each experiment for a while, and corrects
 * the states at every measurement.
 */
final class CooperativeSieve {
    /** Bounds that let the parameters change with time gain little from a long series, so they end after so many instants. */
    private static final int INSTANTS = 28;

    /** The effect of a side is measured on so many, without corrections. */
    private static final int TRIAL_INSTANTS = 6;

    /**
     * A side weighs as much as it blurs the bounds, plus a share of what it keeps Taylor models from taking over, but no
     * more than its size and no less than a share of that. The shares were set on the house with ranges of five decades in docs/guaranteed.md.
     */
    private static final double SHARE_OF_DOUBT = 0.5;

    private static final double SHARE_OF_SIZE = 0.05;

    private final Predictor.Plan plan;
    private final Constraints constraints;
    private final CooperativeFlow flow;
    private final List<Contractor> contractors;

    CooperativeSieve(Predictor.Plan plan) {
        this.plan = plan;
        this.constraints = plan.constraints();
        this.flow = new CooperativeFlow(plan.dynamics());
        this.contractors = IntervalFormula.allOf(constraints.model().equations().observed()).stream()
                .map(Contractor::new)
                .toList();
    }

    /** Returns the number of a measurement by which a box is ruled out, or -1. */
    int culprit(Interval[] box) {
        int[] violations = {0};
        return follow(
                box,
                INSTANTS,
                (reading, parameters) -> agrees(reading, parameters) || ++violations[0] <= constraints.outliers());
    }

    /** Tells whether a measurement may agree. Unless it may be an outlier, it also corrects the states. */
    private boolean agrees(BoundedMeasurement reading, Interval[] parameters) {
        Interval[] states = flow.box();
        return contractors
                        .get(reading.observation())
                        .contract(parameters.clone(), reading.signals(), states, reading.allowed())
                && (constraints.outliers() > 0 || flow.narrow(states));
    }

    /** Weighs each side by how much narrower the bounds would be without its width, or returns nothing if there are none. */
    double[] weights(Interval[] box, Scales scales) {
        double whole = blur(box);
        return !Double.isFinite(whole)
                ? BoxClassifier.Verdict.NO_WEIGHTS
                : IntStream.range(0, box.length)
                        .mapToDouble(side -> {
                            Interval[] thin = box.clone();
                            thin[side] = Interval.of(scales.middle(side, box[side]));
                            double gain = whole - blur(thin);
                            double size = scales.size(side, box[side]);
                            return SHARE_OF_SIZE * size + (gain > 0 ? Math.min(gain, size) : 0);
                        })
                        .toArray();
    }

    /** Returns the mean logarithm of the predictions' widths, and a share of the doubt. */
    private double blur(Interval[] box) {
        DoubleSummaryStatistics widths = new DoubleSummaryStatistics();
        follow(box, TRIAL_INSTANTS, (reading, parameters) -> {
            Interval predicted =
                    contractors.get(reading.observation()).range(parameters, reading.signals(), flow.box());
            widths.accept(Math.log(predicted.width() + reading.allowed().width()));
            return true;
        });
        return widths.getSum() / widths.getCount() + SHARE_OF_DOUBT * flow.doubt();
    }

    /** Visits the measurements at the first instants of each experiment, and returns the first that fails a test, or -1. */
    private int follow(Interval[] box, int instants, BiPredicate<BoundedMeasurement, Interval[]> test) {
        for (int experiment = 0, first = 0; experiment < plan.grids().size(); experiment++) {
            SegmentGrid grid = plan.grids().get(experiment);
            Interval[] parameters = constraints.parameters(experiment, box);
            boolean going = flow.start(parameters);
            for (int instant = 0; going; instant++) {
                for (int number = first + grid.firstReading(instant);
                        number < first + grid.firstReading(instant + 1);
                        number++) {
                    if (!test.test(constraints.readings().get(number), parameters)) {
                        return number;
                    }
                }
                going = instant + 1 < Math.min(instants, grid.size()) && flow.advance(grid, instant);
            }
            first += constraints.experiments().get(experiment).readings().size();
        }
        return -1;
    }
}
