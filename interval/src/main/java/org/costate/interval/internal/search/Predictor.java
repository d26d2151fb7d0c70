package org.costate.interval.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.internal.flow.Flow;
import org.costate.interval.internal.flow.Obstacle;
import org.costate.interval.internal.flow.ValidatedModel;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.EnclosedExperiment;
import org.costate.interval.internal.problem.SegmentGrid;
import org.costate.interval.internal.taylor.Monomials;
import org.costate.interval.internal.taylor.TaylorModel;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** Encloses a model's observed formulas over a box, from measurement to measurement, on one thread. */
public final class Predictor {
    private final Plan plan;
    private final Flow flow;

    /** For each experiment, the quantity for which each variable of the Taylor models stands. */
    private final int[][] quantities;

    private Interval[] box = Valuation.NONE;

    /** The experiment and the instant that the flow has reached, unless it met an obstacle. */
    private int experiment;

    private int instant;
    private @Nullable Obstacle obstacle;

    /**
     * What the predictors of all threads share.
     *
     * @param grids one for each experiment, or none if the model has no state
     */
    public record Plan(Constraints constraints, ValidatedModel dynamics, List<SegmentGrid> grids) {
        public static Plan of(Constraints constraints, Integration integration) {
            ModelDefinition model = constraints.model();
            Interval[] ranges = EnclosedExperiment.hullOf(constraints.experiments());
            if (model.states().isEmpty()) {
                return ofFormulas(constraints, model.equations().observed());
            }
            return new Plan(
                    constraints,
                    ValidatedModel.of(model, ranges, integration),
                    constraints.experiments().stream()
                            .map(experiment -> new SegmentGrid(
                                    experiment, new double[0], experiment.data().end()))
                            .toList());
        }

        /** Takes some formulas that read no state in place of the observed ones. */
        static Plan ofFormulas(Constraints constraints, Tape formulas) {
            Interval[] ranges = EnclosedExperiment.hullOf(constraints.experiments());
            return new Plan(constraints, ValidatedModel.ofFormulas(constraints.model(), formulas, ranges), List.of());
        }
    }

    /** Prepares Taylor models of up to an order, or a number of terms. An integration ends once {@code stop} is true. */
    public Predictor(Plan plan, int highestOrder, int mostTerms, BooleanSupplier stop) {
        this.plan = plan;
        this.flow = Flow.fromInitialValues(
                        plan.dynamics.withWarps(plan.constraints.warps()),
                        count -> Monomials.within(count, highestOrder, mostTerms),
                        stop)
                .impatient();
        this.quantities = new int[plan.constraints.experiments().size()][];
        Arrays.setAll(
                quantities,
                index -> Arrays.stream(flow.varying())
                        .map(slot -> plan.constraints.quantities().side(index, slot))
                        .toArray());
    }

    /** Returns a predictor for a search that integrates every box.  It has order 6 up to three variables, 4 for four, and 3 up to six. */
    public static Predictor sharp(Plan plan, BooleanSupplier stop) {
        return new Predictor(plan, 6, 84, stop);
    }

    Plan plan() {
        return plan;
    }

    public Constraints constraints() {
        return plan.constraints;
    }

    /** Starts anew, on a box. */
    public void begin(Interval[] newBox) {
        box = newBox;
        experiment = -1;
    }

    /** Goes on to a reading, which may not be earlier than the last, and observes there. Tells whether it could. */
    public boolean reach(int number) {
        BoundedMeasurement reading = plan.constraints.readings().get(number);
        return reach(plan.constraints.experimentOf()[number], reading.time(), reading.signals());
    }

    public boolean reach(int ofExperiment, double time, Interval[] signals) {
        if (ofExperiment != experiment) {
            experiment = ofExperiment;
            instant = 0;
            double start = plan.constraints.experiments().get(experiment).data().start();
            obstacle = flow.start(plan.constraints.parameters(experiment, box), start)
                    .orElse(null);
        }
        if (!plan.grids.isEmpty()) {
            SegmentGrid grid = plan.grids.get(experiment);
            for (int target = grid.indexOf(time); instant < target && obstacle == null; instant++) {
                obstacle = flow.advance(grid, instant).orElse(null);
            }
        }
        if (obstacle == null) {
            flow.observe(signals);
        }
        return obstacle == null;
    }

    /** Returns a formula's Taylor model as last observed, or null if it may be undefined or was not reached. */
    public @Nullable Prediction prediction(int formula) {
        TaylorModel model = obstacle == null ? flow.observedModel(formula) : null;
        return model == null ? null : new Prediction(model, quantities[experiment]);
    }

    /** Bounds a formula, where it is defined, given its {@link #prediction}. If it was not reached, it may be anything. */
    public Interval range(int formula, @Nullable Prediction prediction) {
        Interval plain = obstacle == null ? flow.observedRange(formula) : Interval.ENTIRE;
        return prediction == null ? plain : plain.intersect(prediction.model().range());
    }

    /** Says what keeps a box from being integrated, for people, if anything does. */
    public Optional<String> difficulty(Interval[] tried) {
        begin(tried);
        boolean reached = true;
        for (int number = 0; reached && number < plan.constraints.readings().size(); number++) {
            reached = reach(number);
        }
        return Optional.ofNullable(obstacle)
                .map(met -> met.describe(plan.constraints.model().text()));
    }
}
