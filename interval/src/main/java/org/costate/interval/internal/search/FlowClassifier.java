package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.interval.Interval;
import org.costate.interval.internal.flow.CooperativeFlow;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;

/**
 * Tests boxes by Taylor models, and rejects each at the first instant that rules it out. A Taylor model holds on every
 * part of its box, so halves are judged by their ancestor's models for as long as those are sharp enough.
 */
final class FlowClassifier implements BoxClassifier<OpenConstraints> {
    /**
     * A model is too blunt if its radius is this share of what it will vary by on the finest boxes. Looking ahead has
     * the integrations done high in the tree, where boxes are few.
     */
    private static final double BLUNT = 0.1;

    /** An integration asks the linear program after so many undecided measurements, and each time that they double. */
    private static final int FIRST_QUESTION = 4;

    /** A radius is hopeless if it is this many times as wide as a measurement allows, and half its model's spread. */
    private static final double HOPELESS = 2;

    /** Taylor models have failed early if they give fewer predictions than this. */
    private static final int EARLY = 16;

    private final Constraints constraints;
    private final Predictor predictor;
    private final Scales scales;
    private final @Nullable Resolution resolution;
    private final @Nullable CooperativeSieve sieve;

    /** Whether cutting can make any radius small, so that a box is better cut than followed past a hopeless one. */
    private final boolean impatient;

    /** Prepares for a paving of some resolution or, with none, for a search that needs no inner boxes. */
    FlowClassifier(Predictor predictor, @Nullable Resolution resolution) {
        this.constraints = predictor.constraints();
        this.predictor = predictor;
        this.scales = new Scales(constraints.sides().ranges());
        this.resolution = resolution;
        this.impatient = resolution == null && !ExactInputs.differFrom(constraints.model());
        this.sieve = CooperativeFlow.takes(predictor.plan().dynamics()) ? new CooperativeSieve(predictor.plan()) : null;
    }

    @Override
    public Verdict<OpenConstraints> classify(Interval[] box, OpenConstraints inherited, boolean last) {
        if (inherited.models().isEmpty()) {
            return handDown(integrate(box, inherited).verdict());
        }
        Trial trial = restrict(box, inherited);
        Verdict<OpenConstraints> verdict = trial.verdict();
        double allowed = BLUNT * finestShare(box);
        boolean blunt = trial.restricted.stream()
                .map(Prediction::model)
                .anyMatch(model -> !(model.radius() <= allowed * model.spread()));
        return verdict.label() == Label.UNDECIDED && blunt
                ? handDown(integrate(verdict.kept(), verdict.knowledge()).verdict())
                : verdict;
    }

    /** Drops models that are too large to keep, or that have no variable and so say no more on a half. */
    private static Verdict<OpenConstraints> handDown(Verdict<OpenConstraints> verdict) {
        OpenConstraints open = verdict.knowledge();
        int terms = open.models().isEmpty() ? 0 : open.models().get(0).model().size();
        if (terms > 1 && OpenConstraints.bytesOf(open.models().size(), terms) <= OpenConstraints.LARGEST_MODELS) {
            return verdict;
        }
        return new Verdict<>(
                verdict.label(),
                verdict.kept(),
                new OpenConstraints(open.readings(), open.violations(), List.of(), open.domain()),
                verdict.culprit(),
                verdict.weights());
    }

    @Override
    public Optional<String> difficulty(Interval[] box) {
        return predictor.difficulty(box);
    }

    /** Returns about what share of its present width a box will have at the end. */
    private double finestShare(Interval[] box) {
        double sum = 0;
        for (int side = 0; resolution != null && side < box.length; side++) {
            double halvings = Math.getExponent(resolution.excess(side, box[side])) + 1;
            sum += halvings > 0 ? Math.pow(0.5, halvings) : 1;
        }
        return sum / box.length;
    }

    /** Tests a box by the models of one that holds it. */
    Trial restrict(Interval[] box, OpenConstraints inherited) {
        Trial trial = new Trial(inherited.domain(), box, inherited);
        for (int index = 0; index < inherited.readings().length && !trial.tally.isRuledOut(); index++) {
            Prediction whole = inherited.models().get(index);
            Prediction part = trial.relaxation.restrict(whole);
            trial.add(inherited.readings()[index], part.model().range(), whole, part);
        }
        return trial;
    }

    /** Tests a box by models of its own. What cannot be integrated stays undecided, and is never rejected. */
    Trial integrate(Interval[] box, OpenConstraints inherited) {
        Trial trial = new Trial(box, box, inherited);

        int culprit = sieve != null && CooperativeFlow.paysOn(box) ? sieve.culprit(box) : -1;
        if (culprit >= 0) {
            trial.tally.ruleOut(culprit);
        }

        predictor.begin(box);
        boolean hopeless = false;
        for (int index = 0; index < inherited.readings().length && !trial.tally.isRuledOut(); index++) {
            int number = inherited.readings()[index];
            BoundedMeasurement reading = constraints.readings().get(number);
            if (hopeless || !predictor.reach(number)) {
                trial.add(number, Interval.ENTIRE, null, null);
                continue;
            }
            Prediction prediction = predictor.prediction(reading.observation());
            trial.add(number, predictor.range(reading.observation(), prediction), prediction, prediction);
            hopeless = impatient
                    && prediction != null
                    && prediction.model().radius()
                            > Math.max(
                                    HOPELESS * reading.allowed().width(),
                                    prediction.model().spread() / 2);
        }
        return trial;
    }

    /** Returns the radii of some measurements' models on a box, or 0 where there is no finite one. */
    double[] radiiAt(Interval[] box, int[] numbers) {
        predictor.begin(box);
        return Arrays.stream(numbers)
                .mapToDouble(number -> {
                    Prediction prediction = predictor.reach(number)
                            ? predictor.prediction(
                                    constraints.readings().get(number).observation())
                            : null;
                    return prediction != null
                                    && Double.isFinite(prediction.model().radius())
                            ? prediction.model().radius()
                            : 0;
                })
                .toArray();
    }

    /** The test of one box. */
    final class Trial {

        Relaxation relaxation;

        /** The models of the undecided measurements that have one, over the box, and the ranges that they must meet. */
        final List<Prediction> restricted = new ArrayList<>();

        final List<Interval> allowed = new ArrayList<>();
        final ConstraintCount tally;
        private final Interval[] domain;
        private final Interval[] box;
        private final List<Prediction> whole = new ArrayList<>();
        private int missing;
        private int latest;
        private int question = FIRST_QUESTION;

        private Trial(Interval[] domain, Interval[] box, OpenConstraints inherited) {
            this.domain = domain;
            this.box = box;
            this.tally = new ConstraintCount(inherited, constraints.outliers());
            this.relaxation = new Relaxation(constraints, domain, box, tally.tolerated());
        }

        private void add(int number, Interval value, @Nullable Prediction overDomain, @Nullable Prediction overBox) {
            BoundedMeasurement reading = constraints.readings().get(number);
            int tolerated = tally.tolerated();
            if (!tally.add(number, reading, value, overBox != null)) {
                if (tally.tolerated() < tolerated && !tally.isRuledOut()) {
                    relaxAgain();
                }
            } else if (overDomain == null || overBox == null) {
                missing++;
            } else {
                latest = number;
                whole.add(overDomain);
                restricted.add(overBox);
                allowed.add(reading.allowed());
                relaxation.add(overBox, reading.allowed());
                if (whole.size() == question) {
                    question *= 2;
                    if (relaxation.isEmpty()) {
                        tally.ruleOut(number);
                    }
                }
            }
        }

        /** An outlier has been found, so one fewer is left for the others. */
        private void relaxAgain() {
            relaxation = new Relaxation(constraints, domain, box, tally.tolerated());
            IntStream.range(0, allowed.size())
                    .forEach(index -> relaxation.add(restricted.get(index), allowed.get(index)));
        }

        /** Tells whether every undecided measurement has a model. */
        boolean isComplete() {
            return missing == 0;
        }

        /** Where Taylor models failed early, the crude bounds tell which side is to blame. */
        private double[] weights() {
            double[] crude =
                    sieve != null && restricted.size() < Math.min(missing, EARLY) && CooperativeFlow.paysOn(box)
                            ? sieve.weights(box, scales)
                            : Verdict.NO_WEIGHTS;
            return crude.length > 0
                    ? crude
                    : scales.weights(box, restricted, missing, resolution == null ? Scales.LINEAR_IN_SEARCH : 1);
        }

        Verdict<OpenConstraints> verdict() {
            Interval[] kept = tally.isOpen() ? relaxation.contract() : box;
            if (kept == null) {
                tally.ruleOut(latest);
            }
            double[] weights = tally.isOpen() ? weights() : Verdict.NO_WEIGHTS;
            return tally.verdict(kept == null ? box : kept, isComplete() ? whole : List.of(), domain, weights);
        }
    }
}
