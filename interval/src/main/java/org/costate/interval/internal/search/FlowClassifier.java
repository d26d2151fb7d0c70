package org.costate.interval.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.costate.interval.Interval;
import org.costate.interval.internal.arithmetic.Polytope;
import org.costate.interval.internal.flow.Domain;
import org.costate.interval.internal.flow.Flow;
import org.costate.interval.internal.flow.Obstacle;
import org.costate.interval.internal.flow.ValidatedModel;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.SegmentGrid;
import org.costate.interval.internal.taylor.Monomials;
import org.costate.interval.internal.taylor.TaylorModel;
import org.jspecify.annotations.Nullable;

/**
 * Tests boxes of a model with states, and rejects each at the first instant that rules it out. A Taylor model holds on
 * every part of its box, so halves are judged by their ancestor's models for as long as those are sharp enough.
 */
final class FlowClassifier implements BoxClassifier<OpenConstraints> {
    /**
     * A model is too blunt if its radius is this share of what it will vary by on the finest boxes. Looking ahead has
     * the integrations done high in the tree, where boxes are few.
     */
    private static final double BLUNT = 0.1;

    static final int MOST_TERMS = 70;

    private final Constraints constraints;
    private final List<SegmentGrid> schedules;
    private final Flow flow;
    private final int[] varying;
    private final double[] widths;

    /** The variables of the Taylor models of all experiments, and which of them each side of a box is, or -1. */
    private final BoxAxes variables;

    private final int[] variableOf;

    /** The experiment and the instant that the flow has reached, unless it met an obstacle. */
    private int experiment;

    private int instant;
    private @Nullable Obstacle obstacle;

    FlowClassifier(
            Constraints constraints,
            List<SegmentGrid> schedules,
            ValidatedModel dynamics,
            double[] widths,
            BooleanSupplier stop) {
        this.widths = widths;
        this.constraints = constraints;
        this.schedules = schedules;
        this.flow = Flow.fromInitialValues(dynamics, count -> Monomials.within(count, 4, MOST_TERMS), stop);
        this.varying = flow.varying();
        this.variables = new BoxAxes(constraints.experiments(), varying);
        this.variableOf = constraints.unknowns().names().stream()
                .mapToInt(variables.names()::indexOf)
                .toArray();
    }

    @Override
    public Verdict<OpenConstraints> classify(Interval[] box, OpenConstraints inherited, boolean last) {
        if (inherited.models().isEmpty()) {
            return integrate(box, inherited, last);
        }
        Interval[][] parts = new Interval[schedules.size()][];
        Arrays.setAll(parts, index -> part(index, inherited.domain(), box));
        ConstraintCount tally = new ConstraintCount(inherited, constraints.outliers());
        List<TaylorModel> whole = new ArrayList<>();
        List<TaylorModel> restricted = new ArrayList<>();
        for (int index = 0; index < inherited.readings().length && !tally.isRuledOut(); index++) {
            int number = inherited.readings()[index];
            TaylorModel model =
                    inherited.models().get(index).restrict(parts[constraints.experimentOf()[number]]);
            if (tally.add(number, constraints.readings().get(number), model.range(), true)) {
                whole.add(inherited.models().get(index));
                restricted.add(model);
            }
        }
        Interval[] kept = intersect(box, tally, restricted, inherited.domain(), last);
        Verdict<OpenConstraints> verdict = tally.verdict(kept, whole, inherited.domain());
        double allowed = BLUNT * finestShare(box);
        boolean blunt = restricted.stream().anyMatch(model -> !(model.radius() <= allowed * model.spread()));
        return verdict.label() == Label.UNDECIDED && blunt ? integrate(box, verdict.knowledge(), last) : verdict;
    }

    @Override
    public Optional<String> difficulty(Interval[] box) {
        experiment = -1;
        for (int number = 0; number < constraints.readings().size(); number++) {
            if (!reach(number, box)) {
                return Optional.ofNullable(obstacle)
                        .map(met -> met.describe(
                                constraints.experiments().get(0).model().text()));
            }
        }
        return Optional.empty();
    }

    /** Returns about what share of its present width a box will have at the end. */
    private double finestShare(Interval[] box) {
        double sum = 0;
        for (int side = 0; side < box.length; side++) {
            double halvings = Math.getExponent(box[side].width() / widths[side]) + 1;
            sum += halvings > 0 ? Math.pow(0.5, halvings) : 1;
        }
        return sum / box.length;
    }

    /** Returns the values of an experiment's variables that stand for a box within their domain. */
    private Interval[] part(int ofExperiment, Interval[] domain, Interval[] box) {
        Interval[] whole = constraints.parameters(ofExperiment, domain);
        Interval[] own = constraints.parameters(ofExperiment, box);
        Interval[] part = new Interval[varying.length];
        Arrays.setAll(part, variable -> Domain.toVariable(whole[varying[variable]], own[varying[variable]]));
        return part;
    }

    private Verdict<OpenConstraints> integrate(Interval[] box, OpenConstraints inherited, boolean last) {
        ConstraintCount tally = new ConstraintCount(inherited, constraints.outliers());
        List<TaylorModel> models = new ArrayList<>();
        boolean complete = varying.length > 0;
        experiment = -1;
        for (int index = 0; index < inherited.readings().length && !tally.isRuledOut(); index++) {
            int number = inherited.readings()[index];
            BoundedMeasurement reading = constraints.readings().get(number);
            boolean reached = reach(number, box);
            // A box that cannot be integrated is undecided, never rejected.
            Interval value = reached ? flow.observedRange(reading.observation()) : Interval.ENTIRE;
            TaylorModel model = reached ? flow.observedModel(reading.observation()) : null;
            if (tally.add(number, reading, model == null ? value : value.intersect(model.range()), model != null)) {
                complete &= model != null;
                if (model != null) {
                    models.add(model);
                }
            }
        }
        Interval[] kept = complete ? intersect(box, tally, models, box, last) : box;
        boolean small = models.isEmpty()
                || OpenConstraints.bytesOf(models.size(), models.get(0).size()) <= OpenConstraints.LARGEST_MODELS;
        return tally.verdict(kept, complete && small ? models : List.of(), box);
    }

    /** Carries the flow to a reading and observes it there, or tells that it cannot. */
    private boolean reach(int number, Interval[] box) {
        BoundedMeasurement reading = constraints.readings().get(number);
        boolean moved = constraints.experimentOf()[number] != experiment;
        if (moved) {
            experiment = constraints.experimentOf()[number];
            instant = 0;
            obstacle = flow.start(
                            constraints.parameters(experiment, box),
                            constraints.experiments().get(experiment).data().start())
                    .orElse(null);
        }
        SegmentGrid schedule = schedules.get(experiment);
        for (int target = schedule.indexOf(reading.time()); instant < target && obstacle == null; instant++) {
            obstacle = flow.advance(schedule, instant).orElse(null);

            moved = true;
        }
        if (moved && obstacle == null) {
            flow.observe(reading.signals());
        }
        return obstacle == null;
    }

    /**
     * Puts the undecided measurements together, as slabs in the models' variables. They may rule out a box that none
     * does alone. Returns the box, narrowed if it is the last.
     */
    private Interval[] intersect(
            Interval[] box, ConstraintCount tally, List<TaylorModel> models, Interval[] domain, boolean last) {
        if (!tally.needsAll()) {
            return box;
        }
        int[] numbers = tally.undecided();
        int count = variables.names().size();
        Polytope polytope = new Polytope(count);
        for (int index = 0; index < numbers.length; index++) {
            TaylorModel model = models.get(index);
            polytope.cut(
                    variables.widen(constraints.experimentOf()[numbers[index]], model.slopes()),
                    constraints.readings().get(numbers[index]).allowed().subtract(model.intercept()));
        }
        boolean left = !Domain.variableOn(polytope, 0, count).isEmpty();
        Interval[] kept = last ? box.clone() : box;
        for (int side = 0; last && left && side < box.length; side++) {
            if (variableOf[side] >= 0) {
                Interval inPart = Domain.fromVariable(
                        Domain.toVariable(domain[side], box[side]),
                        Domain.variableOn(polytope, variableOf[side], count));
                kept[side] = box[side].intersect(Domain.fromVariable(domain[side], inPart));
                left = !kept[side].isEmpty();
            }
        }
        if (!left) {
            tally.ruleOut(numbers[numbers.length - 1]);
        }
        return kept;
    }
}
