package org.costate.interval.internal.minimum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Elementary;
import org.costate.interval.internal.arithmetic.Polytope;
import org.costate.interval.internal.arithmetic.Rounding;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.search.Constraints;
import org.costate.interval.internal.search.Prediction;
import org.costate.interval.internal.search.Predictor;
import org.costate.interval.internal.search.Scales;
import org.costate.interval.internal.taylor.TaylorModel;
import org.jspecify.annotations.Nullable;

/** Bounds a fit's cost on boxes, on one thread. */
public final class CostProbe implements Function<CostProbe.Task, CostProbe.Finding> {
    /** Each face of a box is pushed in by so many cuts, each at the point where the last ones leave it. */
    private static final int CUTS_A_FACE = 2;

    private static final Interval HALF = Interval.of(0.5);

    private final CostFormulas formulas;
    private final Constraints constraints;
    private final Predictor predictor;
    private final Scales scales;

    /** A box, and a cost that some point is proved not to exceed. */
    public record Task(Interval[] box, double ceiling) {}

    /**
     * What became of a box.
     *
     * @param kept the part of it outside which the cost is above the ceiling, or none
     * @param least a lower bound on the cost there
     * @param axis the side to cut, or -1 if none can be
     * @param promising a point to try
     * @param promise about the cost at that point, or infinity if that is not known
     */
    public record Finding(Interval[] kept, double least, int axis, double[] promising, double promise) {
        private static final Finding NOTHING =
                new Finding(Valuation.NONE, Double.POSITIVE_INFINITY, -1, new double[0], Double.POSITIVE_INFINITY);
    }

    CostProbe(CostFormulas formulas, BooleanSupplier stop) {
        this.formulas = formulas;
        this.constraints = formulas.plan.constraints();
        this.predictor = Predictor.sharp(formulas.plan, stop);
        this.scales = new Scales(constraints.sides().ranges());
    }

    /** The terms of the cost on one box, as far as they were needed and could be had. */
    private final class Terms {
        final List<Prediction> residuals = new ArrayList<>();
        final List<Prediction> logarithms = new ArrayList<>();

        /** The sum of all terms, and that of those without a model. The first is empty if it is too high, or nowhere defined. */
        Interval sum = Interval.of(0);

        Interval rest = Interval.of(0);
        int missing;

        /** Goes through the measurements until the cost is sure to exceed a ceiling. */
        Terms(Interval[] box, double ceiling) {
            double[] floors = formulas.floors(box);
            double[] toCome = new double[floors.length + 1];
            for (int later = floors.length - 1; later >= 0; later--) {
                toCome[later] = Rounding.addDown(toCome[later + 1], floors[later]);
            }
            predictor.begin(box);
            int number = 0;
            for (;
                    number < constraints.readings().size() && Rounding.addDown(sum.lower(), toCome[number]) <= ceiling;
                    number++) {
                BoundedMeasurement reading = constraints.readings().get(number);
                if (!predictor.reach(constraints.experimentOf()[number], reading.time(), formulas.signals(number))) {
                    skip(floors[number]);
                    continue;
                }
                add(
                        reading.observation(),
                        residuals,
                        range -> range.abs().multiply(range.abs()).multiply(HALF));
                if (formulas.logarithm(reading.observation()) >= 0) {
                    add(formulas.logarithm(reading.observation()), logarithms, range -> range);
                }
            }
            sum = number < constraints.readings().size() ? Interval.EMPTY : sum;
        }

        private void add(int formula, List<Prediction> models, UnaryOperator<Interval> term) {
            Prediction prediction = predictor.prediction(formula);
            Interval value = term.apply(predictor.range(formula, prediction));
            sum = sum.add(value);
            if (prediction != null && Double.isFinite(prediction.model().radius())) {
                models.add(prediction);
            } else {
                rest = rest.add(value);
                missing++;
            }
        }

        private void skip(double floor) {
            Interval value = TaylorModel.ball(floor, 0).add(Elementary.NOT_NEGATIVE);
            sum = sum.add(value);
            rest = rest.add(value);
            missing++;
        }
    }

    /** Encloses the cost on a box, or returns all numbers unless it is proved to be defined there. */
    Interval cost(Interval[] box) {
        Terms terms = new Terms(box, Double.POSITIVE_INFINITY);
        return terms.missing == 0 && !terms.sum.isEmpty() ? terms.sum : Interval.ENTIRE;
    }

    Optional<String> difficulty(Interval[] box) {
        return predictor.difficulty(box);
    }

    @Override
    public Finding apply(Task task) {
        Interval[] box = task.box;
        Terms terms = new Terms(box, task.ceiling);
        if (!(terms.sum.lower() <= task.ceiling)) {
            return Finding.NOTHING;
        }
        CostModel curved = new CostModel(terms.residuals, terms.logarithms, terms.rest.lower(), box.length);
        CostModel flat = curved.flattened();
        double[] point = curved.leastPoint();
        CostModel.Minorant near = curved.below(point);
        CostModel.Minorant far = flat.below(flat.leastPoint());
        double least = DoubleStream.of(near.least(), far.least())
                .filter(Double::isFinite)
                .reduce(terms.sum.lower(), Math::max);
        Interval[] kept = least > task.ceiling ? null : contract(task, curved, List.of(near, far));
        if (kept == null) {
            return Finding.NOTHING;
        }
        double[] weights =
                scales.weights(box, curved.voters(task.ceiling - least), terms.missing, Scales.LINEAR_IN_SEARCH);
        // The remainders count against a point, so that a blunt model promises nothing.
        double promise = terms.missing == 0 ? curved.estimate(point, -1) : Double.POSITIVE_INFINITY;
        return new Finding(
                kept,
                least,
                scales.heaviest(box, kept, weights),
                constraints.sides().pointAt(box, point),
                promise);
    }

    /** Cuts off the points at which some functions below the cost exceed the ceiling, and returns null if that is all. */
    private Interval @Nullable [] contract(Task task, CostModel cost, List<CostModel.Minorant> minorants) {
        int count = task.box.length;
        Polytope polytope = Polytope.unlimited(count);
        minorants.forEach(minorant -> minorant.cut(polytope, count, task.ceiling));
        for (int cut = 0; task.ceiling < Double.POSITIVE_INFINITY && cut < CUTS_A_FACE * 2 * count; cut++) {
            double[] direction = new double[count];
            direction[cut / 2 % count] = cut % 2 == 0 ? 1 : -1;
            double[] vertex = polytope.summit(direction);
            if (vertex == null) {
                return null;
            }
            cost.below(vertex).cut(polytope, count, task.ceiling);
        }
        Interval[] kept = new Interval[count];
        Arrays.setAll(
                kept,
                side -> constraints
                        .sides()
                        .warp(side)
                        .fromVariable(task.box[side], polytope.range(polytope.axis(side))));
        return Arrays.stream(kept).anyMatch(Interval::isEmpty) ? null : kept;
    }
}
