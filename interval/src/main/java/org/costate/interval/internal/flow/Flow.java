package org.costate.interval.internal.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import org.costate.core.internal.model.Equations;
import org.costate.interval.Interval;
import org.costate.interval.internal.inclusion.Grade;
import org.costate.interval.internal.inclusion.Valuation;
import org.costate.interval.internal.problem.Jump;
import org.costate.interval.internal.problem.ParameterRanges;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.problem.SegmentGrid;
import org.costate.interval.internal.taylor.Expansion;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.interval.internal.taylor.Monomials;
import org.costate.interval.internal.taylor.SeriesProgram;
import org.costate.interval.internal.taylor.TaylorModel;
import org.jspecify.annotations.Nullable;

/**
 * Carries the states of a model through time, for all parameters in a box, on one thread. The variables of its Taylor
 * models are the varying parameters and, if it starts from a box of states, those states.
 */
public final class Flow {
    /** A set is lost once its deviation is this many times the largest that any state has been. */
    private static final double LOST = 100;

    private final ValidatedModel dynamics;
    private final int[] varying;
    private final int states;
    private final StateSet set;
    private final ModelAlgebra algebra;
    private final TaylorStepper taylor;
    private final @Nullable LinearStepper linear;
    private final List<JumpStep> jumps = new ArrayList<>();
    private final Expansion initial;
    private final Expansion observed;
    private final Valuation initialValues;
    private final Valuation observedValues;
    private final Valuation rateValues;
    private final BooleanSupplier giveUp;
    private boolean impatient;

    private Flow(ValidatedModel dynamics, int[] varying, Monomials monomials, BooleanSupplier stop) {
        this.dynamics = dynamics;
        this.varying = varying;
        this.states = dynamics.model().states().size();
        this.set = new StateSet(dynamics, varying, monomials);
        this.algebra = set.algebra;
        this.taylor = new TaylorStepper(dynamics, set);
        boolean exact = dynamics.usesTaylorModels() && dynamics.rates().isLinear();
        this.linear = exact ? new LinearStepper(dynamics, set) : null;
        for (int event = 0; event < dynamics.events().size(); event++) {
            jumps.add(new JumpStep(
                    dynamics.model().events().get(event), dynamics.events().get(event), set));
        }
        this.initial = Expansion.of(dynamics.initialValues(), algebra, 0);
        this.observed = Expansion.of(dynamics.observed(), algebra, 0);
        this.initialValues = dynamics.initialValues().valuation();
        this.observedValues = dynamics.observed().valuation();
        this.rateValues = dynamics.rates().valuation();
        // What an input's error adds to the deviation is true width, however small the states are.
        boolean mayBeLost = monomials.variables() > 0 && !dynamics.isDisturbed();
        StateSet carried = set;
        this.giveUp = () ->
                stop.getAsBoolean() || (mayBeLost && carried.isLost(impatient && carried.isTruncated() ? 1 : LOST));
    }

    /**
     * Returns a flow for {@link #start}.
     *
     * @param space gives the monomials for a number of variables
     * @param stop ends an integration once it is true
     */
    public static Flow fromInitialValues(ValidatedModel dynamics, IntFunction<Monomials> space, BooleanSupplier stop) {
        int[] varying = dynamics.usesTaylorModels() ? dynamics.varying() : new int[0];
        return new Flow(dynamics, varying, space.apply(varying.length), stop);
    }

    /** Returns a flow for {@link #restart}, which has no use for parameters that only set initial values. */
    public static Flow fromBoxes(ValidatedModel dynamics, IntFunction<Monomials> space, BooleanSupplier stop) {
        if (!dynamics.usesTaylorModels()) {
            return fromInitialValues(dynamics, space, stop);
        }
        Equations equations = dynamics.model().equations();
        int[] varying = ParameterRanges.varyingInRun(dynamics.model(), equations.rates(), equations.observed());
        return new Flow(
                dynamics,
                varying,
                space.apply(varying.length + dynamics.model().states().size()),
                stop);
    }

    /** Gives up as soon as wide ranges make the bounds as large as the states, for a caller who would rather cut its box. */
    public Flow impatient() {
        impatient = true;
        return this;
    }

    /** Returns the parameter slot behind each of the first variables. */
    public int[] varying() {
        return varying.clone();
    }

    /** Encloses the part of a slot's range for which some values of its variable stand. */
    public Interval fromVariable(int slot, Interval range, Interval values) {
        return dynamics.warps().get(slot).fromVariable(range, values);
    }

    public int variables() {
        return algebra.monomials().variables();
    }

    /** Starts from the model's initial values, and returns what prevents that, if anything. */
    public Optional<Obstacle> start(Interval[] parameters, double time) {
        setParameters(parameters);
        SeriesProgram program = dynamics.initialValues();
        initialValues.evaluate(parameters, Valuation.NONE, Valuation.NONE);
        if (program.grade(initialValues) == Grade.PARTIAL) {
            return Optional.of(new Obstacle(time, Obstacle.Kind.UNDEFINED, program.undefinedLine(initialValues)));
        }
        initial.prepare(initialValues, set.parameterSlots);
        Interval[] box = new Interval[states];
        for (int state = 0; state < states; state++) {
            algebra.copy(set.next + state, initial.result(state, 0));
            box[state] = initialValues.value(program.result(state));
        }
        return begin(box) ? Optional.empty() : Optional.of(new Obstacle(time, Obstacle.Kind.UNBOUNDED, 0));
    }

    /** Starts from a bounded box of states, which forgets how they depend on the parameters. */
    public void restart(Interval[] parameters, Interval[] box) {
        setParameters(parameters);
        for (int state = 0; state < states; state++) {
            if (dynamics.usesTaylorModels()) {
                algebra.setVariable(set.next + state, varying.length + state, box[state]);
            } else {
                algebra.set(set.next + state, box[state]);
            }
        }
        begin(box);
    }

    private void setParameters(Interval[] parameters) {
        set.parameters = parameters.clone();
        set.writeParameters(algebra, set.parameterSlots);
    }

    private boolean begin(Interval[] box) {
        for (int extra = 0; extra < dynamics.adjoined().length; extra++) {
            algebra.set(set.next + states + extra, set.parameters[dynamics.adjoined()[extra]]);
        }
        boolean finite = set.reset();
        set.narrow(box);
        // Only the nodes that read nothing but parameters are taken from these valuations.
        Interval[] anySignals = new Interval[dynamics.model().signalCount()];
        Arrays.fill(anySignals, Interval.ENTIRE);
        rateValues.evaluate(set.parameters, anySignals, set.box);
        observedValues.evaluate(set.parameters, anySignals, set.box);
        observed.prepare(observedValues, set.parameterSlots);
        taylor.prepare(rateValues);
        if (linear != null) {
            linear.prepare(rateValues);
        }
        return finite;
    }

    /** Goes from an instant of a schedule to the next. After an obstacle the flow must start anew. */
    public Optional<Obstacle> advance(SegmentGrid schedule, int instant) {
        Jump jump = schedule.jumpAfter(instant);
        return jump == null
                ? cross(schedule.after(instant), false)
                : jumps.get(jump.event()).take(jump);
    }

    /** Crosses some segments, from the last to the first if backward. After an obstacle the flow must start anew. */
    public Optional<Obstacle> cross(List<Segment> segments, boolean backward) {
        Optional<Obstacle> obstacle = Optional.empty();
        for (int index = 0; index < segments.size() && obstacle.isEmpty(); index++) {
            obstacle = cross(segments.get(backward ? segments.size() - 1 - index : index), backward);
        }
        return obstacle;
    }

    private Optional<Obstacle> cross(Segment segment, boolean backward) {
        if (linear == null || !linear.expand(segment, backward)) {
            return taylor.cross(segment, backward, giveUp);
        }
        if (!giveUp.getAsBoolean() && linear.cross()) {
            return Optional.empty();
        }
        return Optional.of(new Obstacle(segment.start().midpoint(), Obstacle.Kind.UNBOUNDED, 0));
    }

    /** Returns quick bounds on the states, in a new array. */
    public Interval[] box() {
        return Arrays.copyOf(set.box, states);
    }

    /** Gives up the trajectories that are now outside a box. What follows holds for the others only. */
    public void narrow(Interval[] box) {
        set.narrow(box);
    }

    public TaylorModel state(int index) {
        set.writeState(set.next, index);
        return algebra.model(set.next);
    }

    /** Evaluates the observed formulas on the present states. */
    public void observe(Interval[] signals) {
        for (int state = 0; state < states; state++) {
            set.writeState(observed.state(state, 0), state);
        }
        observedValues.evaluate(set.parameters, signals, set.box);
        observed.begin(observedValues, dynamics.observed().choices(observedValues), new Interval[][] {signals});
    }

    /** Bounds an observed formula, where it is defined, as last evaluated. */
    public Interval observedRange(int observation) {
        return observedValues.value(dynamics.observed().result(observation));
    }

    /** Returns the Taylor model of an observed formula as last evaluated, or null if it may be undefined. */
    public @Nullable TaylorModel observedModel(int observation) {
        boolean defined = observedValues.grade(dynamics.observed().result(observation)) > Grade.PARTIAL;
        return defined ? algebra.model(observed.result(observation, 0)) : null;
    }
}
