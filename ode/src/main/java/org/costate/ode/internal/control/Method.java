package org.costate.ode.internal.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.costate.core.InputException;
import org.costate.core.Scheme;
import org.costate.core.Stepping;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.linear.ExactStepper;
import org.costate.ode.internal.linear.LinearSystem;
import org.costate.ode.internal.linear.StepLengths;
import org.costate.ode.internal.multistep.Bdf;
import org.costate.ode.internal.scheme.EmbeddedStepper;
import org.costate.ode.internal.scheme.ErrorScale;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.ode.internal.transition.Transition;
import org.costate.ode.internal.unrolled.UnrolledStepper;
import org.jspecify.annotations.Nullable;

/** How one experiment is stepped: the options, with {@code auto} settled as far as the formulas can. Immutable. */
public final class Method {
    private static final Backend BACKEND = Backend.claiming(
                    "the integrator",
                    Feature.UNKNOWN_FUNCTIONS,
                    Feature.ALGEBRAIC_EQUATIONS,
                    Feature.PROCESS_NOISE,
                    Feature.DELAYED_STATES,
                    Feature.DELAYED_INPUTS,
                    Feature.TIMED_EVENTS,
                    Feature.CONDITIONAL_EVENTS,
                    Feature.DOSES,
                    Feature.CONDITIONS,
                    Feature.STEADY_START)
            .leaving(Feature.Concern.COST);

    private static final Backend EXACT = Backend.claiming(
                    "the exact scheme",
                    Feature.UNKNOWN_FUNCTIONS,
                    Feature.PROCESS_NOISE,
                    Feature.TIMED_EVENTS,
                    Feature.CONDITIONAL_EVENTS,
                    Feature.DOSES,
                    Feature.CONDITIONS,
                    Feature.STEADY_START)
            .leaving(Feature.Concern.COST);

    /** Past this, the dense tables of the exponential cost more than sparse adaptive steps. */
    private static final int MOST_STATES_CHOSEN_EXACT = 50;

    /** Up to here a one-step method, in one kernel, is as fast as the many short steps of a multistep method. */
    private static final int MOST_OPERATIONS_WITHOUT_BDF = 100;

    private static final int MOST_STATES_EXACT = 500;
    private static final double MOST_FIXED_STEPS = 2e9;
    private static final double ROUNDING = 1e-14;

    private final Dynamics dynamics;
    private final Stepping stepping;
    private final Scheme asked;
    private final boolean hasAdaptiveTableau;
    private final Ratios ratios;
    private final @Nullable LinearSystem system;
    private final @Nullable StepLengths lengths;

    public Method(CompiledModel model, Stepping stepping, Grid grid) {
        BACKEND.require(model.definition());
        asked = honouring(model.definition(), stepping.scheme());
        hasAdaptiveTableau = Tableau.candidates(asked).stream().anyMatch(Tableau::isAdaptive);
        dynamics = Dynamics.of(model, asked);
        this.stepping = stepping;
        ratios = Ratios.of(model.definition());
        if (dynamics.states() > 0 && grid.span() / stepping.step() > MOST_FIXED_STEPS) {
            throw new InputException(
                    Setting.STEP.to(Numbers.brief(stepping.step())) + " makes more than 2e9 steps; take a longer one");
        }
        system = linearSystem(dynamics, asked);
        lengths = system == null ? null : StepLengths.of(grid, stepping.step(), system.size());
    }

    private Method(Dynamics dynamics, Stepping stepping, Ratios ratios) {
        this.dynamics = dynamics;
        this.stepping = stepping;
        this.ratios = ratios;
        asked = honouring(dynamics.model(), stepping.scheme());
        hasAdaptiveTableau = Tableau.candidates(asked).stream().anyMatch(Tableau::isAdaptive);
        system = null;
        lengths = null;
    }

    /** Returns this method for the {@link Dynamics#sliding} dynamics. They are not linear, so their steps are not exact. */
    public Optional<Method> sliding() {
        Stepping general =
                stepping.scheme() == Scheme.EXACT ? steppingBy(Scheme.AUTO).withStep(stepping.step()) : stepping;
        return dynamics.sliding().map(other -> new Method(other, general, ratios));
    }

    /** Returns what {@link #scheme} will be, whatever the data. */
    public static Scheme settle(CompiledModel model, Scheme asked) {
        Scheme able = honouring(model.definition(), asked);
        return linearSystem(Dynamics.of(model, able), able) == null ? able : Scheme.EXACT;
    }

    /** Narrows a scheme down to a tableau that can honour the model's algebraic equations, or refuses it. */
    private static Scheme honouring(ModelDefinition model, Scheme scheme) {
        if (!model.has(Feature.ALGEBRAIC_EQUATIONS)) {
            return scheme;
        }
        return Tableau.candidates(scheme).stream()
                .filter(Tableau::solvesAlgebraicEquations)
                .map(Tableau::scheme)
                .findFirst()
                .orElseThrow(() -> model.text()
                        .error(
                                Feature.ALGEBRAIC_EQUATIONS.firstLineIn(model).orElseThrow(),
                                "the scheme " + scheme
                                        + " cannot take an algebraic equation, which needs an implicit one; use "
                                        + Setting.SCHEME.to("auto")));
    }

    private static @Nullable LinearSystem linearSystem(Dynamics dynamics, Scheme scheme) {
        if (scheme != Scheme.EXACT || dynamics.states() == 0) {
            boolean suits = scheme == Scheme.AUTO
                    && dynamics.states() > 0
                    && dynamics.states() <= MOST_STATES_CHOSEN_EXACT
                    && !dynamics.frozen().watchesState()
                    && EXACT.takes(dynamics.model());
            return suits ? LinearSystem.of(dynamics).orElse(null) : null;
        }
        EXACT.require(dynamics.model());
        ModelText text = dynamics.model().text();
        if (dynamics.states() > MOST_STATES_EXACT) {
            throw text.error(
                    0,
                    "the exact scheme takes up to " + MOST_STATES_EXACT + " states; use " + Setting.SCHEME.to("auto"));
        }
        return LinearSystem.of(dynamics)
                .orElseThrow(() -> text.error(
                        0,
                        "the exact scheme needs rates that are linear in the states, with constant coefficients, and polynomial"
                                + " in t and the inputs. This model's are not; use " + Setting.SCHEME.to("auto")));
    }

    public Dynamics dynamics() {
        return dynamics;
    }

    public Stepping stepping() {
        return stepping;
    }

    /** Returns the tolerances of this method with a scheme, and no other option. */
    public Stepping steppingBy(Scheme scheme) {
        Stepping relative = Stepping.of(scheme).withTolerance(stepping.tolerance());
        OptionalDouble absolute = stepping.absoluteTolerance();
        return absolute.isPresent() ? relative.withAbsoluteTolerance(absolute.getAsDouble()) : relative;
    }

    /** Returns the scheme; {@code auto} is left only for the choice between explicit and stiff, made while stepping. */
    public Scheme scheme() {
        return system != null ? Scheme.EXACT : asked;
    }

    /** Returns the model as the exact scheme sees it, if that is the scheme. */
    public Optional<LinearSystem> linearSystem() {
        return Optional.ofNullable(system);
    }

    /** Tells whether the logarithm of a state is compared, so that its digits matter however small it is. */
    public boolean takesLogarithms() {
        return ratios.anyLogarithm();
    }

    Ratios ratios() {
        return ratios;
    }

    /** Tells whether stiff steps may be those of the backward differentiation formulas. */
    boolean takesBdf() {
        return Bdf.takes(dynamics) && UnrolledStepper.operations(dynamics) > MOST_OPERATIONS_WITHOUT_BDF;
    }

    public boolean isAdaptive() {
        return system == null && hasAdaptiveTableau;
    }

    /** Returns the relative size of the noise that stepping leaves in a result. */
    public double accuracy() {
        return dynamics.states() == 0 ? Math.ulp(1.0) : isAdaptive() ? stepping.tolerance() : ROUNDING;
    }

    /**
     * Returns a control for one thread.
     *
     * @param unknowns the coordinates whose derivatives will be asked for
     */
    public StepControl newControl(Context context, Formula rates, Transition initial, int[] unknowns) {
        StepControl usual = newUsualControl(context, rates, initial, unknowns);
        if (!context.grid().isEndless() || scheme() == Scheme.STIFF) {
            return usual;
        }
        Method stiff = new Method(dynamics, steppingBy(Scheme.STIFF), ratios);
        return new EndlessControl(context, usual, stiff.newUsualControl(context, rates, initial, unknowns));
    }

    private StepControl newUsualControl(Context context, Formula rates, Transition initial, int[] unknowns) {
        if (system != null && lengths != null) {
            // A run without unknowns is a simulation, whose every value is printed.
            return new ExactControl(
                    new ExactStepper(system, lengths, context, rates),
                    context.model(),
                    dynamics.frozen().watchesState(),
                    ratios.any() || unknowns.length == 0);
        }
        if (!isAdaptive()) {
            Scheme scheme = scheme() == Scheme.EXACT ? Scheme.EULER : scheme();
            return new FixedControl(
                    UnrolledStepper.of(Tableau.of(scheme), dynamics, context, rates, null), context.model());
        }
        ErrorScale scale = new ErrorScale(dynamics.states(), stepping.tolerance());
        List<EmbeddedStepper> steppers = new ArrayList<>();
        for (Tableau tableau : Tableau.candidates(asked)) {
            steppers.add(UnrolledStepper.of(tableau, dynamics, context, rates, scale));
        }
        TangentControl tangent = new TangentControl(context, rates, initial, unknowns, stepping);
        return new AdaptiveControl(steppers, this, context, rates, scale, tangent);
    }
}
