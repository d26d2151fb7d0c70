package org.costate.ode.internal.delay;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.Delay;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.DelayedSignals;
import org.costate.ode.internal.dynamics.Differentiable;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Instants;
import org.costate.ode.internal.dynamics.Switch;
import org.costate.ode.internal.dynamics.Thresholds;
import org.costate.ode.internal.dynamics.Tracked;
import org.costate.tape.internal.graph.Arithmetic;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;
import org.jspecify.annotations.Nullable;

/**
 * The delays of one context. Each reads a {@link Past} at the instant s = t - lag. That s is also the function of a switch,
 * whose thresholds are the past's breakpoints. So steps end where a kink or a jump arrives, and derivatives follow that
 * instant as they do any other switch's.
 */
public final class Delays implements DelayedSignals {
    private static final double[] NO_STATE = {};

    private final Context context;
    private final ModelDefinition model;
    private final StateHistory history;
    private final Past[] pasts;
    private final Formula frozenInstants;
    private final Formula typedInstants;

    /** For each delay: the signal with its switch's position, and the instant and the stretch that it last read. */
    private final int[] positionSignals;

    private final double[] instants;
    private final int[] stretches;
    private Formula lastFormula;
    private double @Nullable [] lastSlopes;

    /** The sweep that is going on, by its directions or its gradient. Other derivatives take the past as fixed. */
    private @Nullable Object sweep;

    private double[] registers = {};

    /** The instants that the delays read, with their derivatives for the slots and then for t. */
    private record Kernels(Differentiable frozen, Differentiable typed) {}

    public Delays(Dynamics dynamics, Context context) {
        this.context = context;
        model = context.model();
        history = new StateHistory(context);
        pasts = model.delays().stream().map(this::past).toArray(Past[]::new);
        Kernels kernels = dynamics.derivations().of(Kernels.class, () -> derive(dynamics));
        frozenInstants = new Formula(kernels.frozen(), context);
        typedInstants = new Formula(kernels.typed(), context);
        lastFormula = typedInstants;
        positionSignals = Arrays.stream(switchesOf(dynamics))
                .map(index -> model.signalCount() + index)
                .toArray();
        instants = new double[pasts.length];
        stretches = new int[pasts.length];
    }

    private static int[] switchesOf(Dynamics dynamics) {
        List<Switch> switches = dynamics.frozen().switches();
        return IntStream.range(0, switches.size())
                .filter(index -> switches.get(index).kind() == Switch.Kind.DELAY)
                .toArray();
    }

    private static Kernels derive(Dynamics dynamics) {
        Graph graph = new Graph();
        int[] functions = graph.call(dynamics.frozen().functions(), graph::load);
        Tape frozen = graph.tape(Arrays.stream(switchesOf(dynamics))
                .map(index -> functions[index])
                .toArray());
        Tape typed = graph.tape(dynamics.model().delays().stream()
                .mapToInt(delay -> graph.subtract(
                        graph.load(Port.SIGNAL, ModelDefinition.TIME), graph.call(delay.lag(), graph::load)[0]))
                .toArray());
        Variables variables = new Variables(0, dynamics.model().slots().size(), ModelDefinition.TIME, 1);
        return new Kernels(
                new Differentiable(frozen, variables, dynamics.compiler()),
                new Differentiable(typed, variables, dynamics.compiler()));
    }

    private Past past(Delay delay) {
        int input = delay.index() - ModelDefinition.FIRST_INPUT;
        if (delay.port() == Port.STATE) {
            return history.of(Arrays.binarySearch(model.delayedStates(), delay.index()));
        }
        return input < model.inputs().size()
                ? new InputPast(
                        context.grid().protocol().inputs().get(input),
                        model.inputs().get(input).interpolation())
                : new FunctionPast(context, input - model.inputs().size());
    }

    StateHistory history() {
        return history;
    }

    /** Returns the instant that a delay last read. */
    double instant(int delay) {
        return instants[delay];
    }

    /** Says which sweep begins, by its directions or its gradient, and where it keeps the tracked numbers' derivatives. */
    public void beginSweep(Object directionsOrGradient, double[] sweepRegisters) {
        sweep = directionsOrGradient;
        registers = sweepRegisters;
    }

    /** Forgets the last run. Until the next one has begun, the delayed states are unknown. */
    public void clear() {
        sweep = null;
        Tracked[] unknown = new Tracked[model.delayedStates().length];
        Arrays.fill(unknown, Tracked.constant(Double.NaN));
        history.start(unknown);
        context.setPositions(new double[context.positions().length]);
        context.setKnownSteps(0);
    }

    @Override
    public void write(boolean atStop) {
        double[] signals = context.signals();
        double rounding = Instants.resolution(context.time(), context.time());
        lastFormula = atStop ? typedInstants : frozenInstants;
        lastSlopes = null;
        lastFormula.evaluate(NO_STATE, instants);
        for (int delay = 0; delay < pasts.length; delay++) {
            stretches[delay] = (int)
                    (atStop
                            ? pasts[delay].breakpoints().position(instants[delay] + rounding)
                            : signals[positionSignals[delay]]);
            signals[model.firstDelay() + delay] = pasts[delay].value(stretches[delay], instants[delay]);
        }
        if (atStop) {
            requirePast();
        }
    }

    /** Refuses a delay that has just read the future. */
    void requirePast() {
        for (int delay = 0; delay < pasts.length; delay++) {
            double lag = context.time() - instants[delay];
            if (!(lag >= -Instants.resolution(context.time(), instants[delay]) && Double.isFinite(lag))) {
                throw failure(
                        delay,
                        "has a lag of " + Numbers.brief(lag),
                        "it must not be negative, so start from other values, or narrow the bounds");
            }
        }
    }

    ModelFailureException failure(int delay, String what, String remedy) {
        int line = model.delays().get(delay).line();
        return new ModelFailureException(model.text().place(line) + ": the delay in `"
                + model.text().quote(line) + "` " + what + " at t = " + Numbers.brief(context.time()) + "; " + remedy);
    }

    /** Names each slot on which a delay's instant depends, and returns the derivative of that instant for t. */
    private double differentiateInstant(int delay, double factor, Past.Dependence dependence) {
        double[] slopes = lastSlopes == null ? lastFormula.linearize(NO_STATE) : lastSlopes;
        lastSlopes = slopes;
        SparseJacobian pattern = lastFormula.source().jacobian();
        double byTime = 0;
        for (int entry = pattern.rowStarts()[delay]; entry < pattern.rowStarts()[delay + 1]; entry++) {
            if (pattern.columns()[entry] < model.slots().size()) {
                dependence.onCoordinate(pattern.columns()[entry], factor * slopes[entry]);
            } else {
                byTime = slopes[entry];
            }
        }
        return byTime;
    }

    private void differentiate(int delay, Past.Dependence dependence) {
        pasts[delay].differentiate(stretches[delay], instants[delay], dependence);
        differentiateInstant(delay, pasts[delay].slope(stretches[delay], instants[delay]), dependence);
    }

    @Override
    public double slope(int delay) {
        return pasts[delay].slope(stretches[delay], instants[delay])
                * differentiateInstant(delay, 0, Past.Dependence.IGNORED);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void addMotion(Directions directions, double[] block, int offset, int delay, double factor) {
        int count = directions.count();
        differentiate(delay, new Past.Dependence() {
            @Override
            public void onRegister(int register, double slope) {
                if (register != Tracked.NONE && directions == sweep) {
                    Blocks.addMultiple(block, offset, factor * slope, registers, register * count, count);
                }
            }

            @Override
            public void onCoordinate(int coordinate, double slope) {
                directions.add(block, offset, coordinate, Arithmetic.chain(factor, slope));
            }
        });
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void passOn(int delay, double adjoint, double[] gradient) {
        differentiate(delay, new Past.Dependence() {
            @Override
            public void onRegister(int register, double slope) {
                if (register != Tracked.NONE && gradient == sweep) {
                    registers[register] += adjoint * slope;
                }
            }

            @Override
            public void onCoordinate(int coordinate, double slope) {
                gradient[coordinate] += Arithmetic.chain(adjoint, slope);
            }
        });
    }

    @Override
    public Thresholds breakpoints(int delay) {
        return pasts[delay].breakpoints();
    }

    /** Returns which derivative jumps at the breakpoint that a delay's switch has passed between two positions. */
    int orderBetween(int delay, double before, double after) {
        return pasts[delay]
                .breakpoints()
                .list()
                .get((int) Math.min(before, after))
                .order();
    }

    @Override
    public void bound(double from, double to, double[] ranges) {
        context.moveTo(from);
        double[] first = instants.clone();
        context.moveTo(to);
        for (int delay = 0; delay < pasts.length; delay++) {
            pasts[delay].bound(
                    stretches[delay],
                    Math.min(first[delay], instants[delay]),
                    Math.max(first[delay], instants[delay]),
                    ranges,
                    2 * (model.firstDelay() + delay));
        }
    }
}
