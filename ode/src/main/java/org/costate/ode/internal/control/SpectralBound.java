package org.costate.ode.internal.control;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.PreparedKernel;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.SparseJacobian;
import org.costate.tape.internal.graph.Tape;

/**
 * Bounds the spectral radius of the Jacobian J: the rate of the fastest mode, be it moving, resting or long dead.
 *
 * <p>For any positive weights v, the largest (|J| v)ᵢ/vᵢ is a bound (Collatz and Wielandt). Entries that lie on no
 * cycle change no eigenvalue, and are left out. Where the bound matters, a damped power iteration fits the weights to
 * the units of the states. They are kept from step to step, so a step mostly costs one product. A Jacobian that
 * is rational in the states changes only as fast as they do, so it is looked at less often while there is room.
 */
final class SpectralBound {
    /** The iteration ends when it gains less than this factor, and is taken up when the bound has risen by as much. */
    private static final double GAIN = 1.1;
    /** Weights that have gone stale are noticed after some ten looks, even if the bound has not risen. */
    private static final double AGEING = 0.99;

    private static final int LONGEST_WAIT = 8;

    private static final double LEAST_WEIGHT = 1e-100;
    private static final double LEAST_RATIO = 1e-12;

    private static final Set<Operation.Family> RATIONAL =
            EnumSet.of(Operation.Family.LEAF, Operation.Family.ARITHMETIC, Operation.Family.POWER);

    private final Context context;
    private final Supplier<Plan> plan;
    private final PreparedKernel kernel;
    private final double[] weights;
    private final double[] ratios;
    private final double[] largest;
    /** Up to which bound the weights are taken to be good. */
    private double trusted;

    private double bound;
    /** How many steps lie between two looks, how many of them are left, and up to which length. */
    private int pause;

    private int stepsLeft;
    private double longest;

    private record Plan(int[] components, Supplier<Kernel> kernel, boolean isRational) {
        static Plan of(Dynamics dynamics) {
            SparseJacobian jacobian = dynamics.rates().jacobian();
            int[] components = StrongComponents.of(jacobian);
            Tape tape = tape(jacobian, components);
            Tape entries = jacobian.entries();
            boolean isRational = !tape.reads(Port.SIGNAL)
                    && IntStream.range(0, entries.size())
                            .filter(node -> entries.dependsOn(node, Port.STATE))
                            .allMatch(node ->
                                    RATIONAL.contains(entries.operation(node).family()));
            return new Plan(components, dynamics.compiler().compile(tape), isRational);
        }
    }

    SpectralBound(Dynamics dynamics, Context context) {
        this.context = context;
        plan = new Lazy<>(() -> dynamics.derivations().of(Plan.class, () -> Plan.of(dynamics)));
        kernel = new PreparedKernel(() -> plan.get().kernel().get(), context);
        weights = new double[dynamics.states()];
        ratios = new double[weights.length];
        largest = new double[weights.length];
    }

    /**
     * The tape gives each state's ratio, with the weights as its seed. Two states that drive each other with opposite
     * signs oscillate. They count double, for explicit schemes reach only half as far along the imaginary axis.
     */
    private static Tape tape(SparseJacobian jacobian, int[] components) {
        Graph graph = new Graph();
        int[] entries = graph.call(jacobian.entries(), graph::load);
        int[] starts = jacobian.rowStarts();
        int[] ratios = new int[components.length];
        for (int row = 0; row < ratios.length; row++) {
            int own = graph.zero();
            int others = graph.zero();
            for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
                int column = jacobian.columns()[entry];
                int size = graph.apply(Operation.ABS, entries[entry]);
                if (column == row) {
                    own = size;
                } else if (column < ratios.length && components[column] == components[row]) {
                    int back = Arrays.binarySearch(jacobian.columns(), starts[column], starts[column + 1], row);
                    int loop = back < 0 ? graph.zero() : graph.multiply(entries[entry], entries[back]);
                    int factor = graph.add(graph.one(), graph.apply(Operation.LESS, loop, graph.zero()));
                    int weighted = graph.multiply(graph.multiply(size, factor), graph.load(Port.SEED, column));
                    others = graph.add(others, weighted);
                }
            }
            ratios[row] = graph.add(own, graph.divide(others, graph.load(Port.SEED, row)));
        }
        return graph.tape(ratios);
    }

    void start() {
        Arrays.fill(weights, 1);
        trusted = 0;
        jumped();
    }

    void jumped() {
        bound = 0;
        stepsLeft = 0;
        pause = 0;
    }

    /**
     * Returns the bound after a step. A slope that is not finite does not count.
     *
     * @param harmless up to which product of the bound and the step's length a rough bound will do
     * @param most the product that the next steps must not exceed unnoticed
     */
    double at(double time, double[] state, double length, double harmless, double most) {
        if (stepsLeft-- > 0 && length <= longest) {
            return bound;
        }
        context.moveTo(time);
        double previous = bound;
        bound = refined(state, harmless / length);
        // The pause doubles if the bound has room to rise twice as much again.
        double rise = bound <= previous ? 1 : bound / previous;
        boolean hasRoom = length * bound * rise * rise <= most && rise < 2;
        pause = hasRoom && plan.get().isRational() ? Math.min(LONGEST_WAIT, 2 * pause + 1) : 0;
        stepsLeft = pause;
        longest = 2 * length;
        return bound;
    }

    private double refined(double[] state, double harmless) {
        double radius = evaluate(state);
        trusted *= AGEING;
        if (radius > harmless && radius > trusted) {
            for (double before = Double.POSITIVE_INFINITY; GAIN * radius < before && radius > harmless; ) {
                before = radius;
                reweigh(radius);
                radius = Math.min(radius, evaluate(state));
            }
            trusted = GAIN * radius;
        }
        return radius;
    }

    private double evaluate(double[] state) {
        kernel.get().run(context.signals(), state, weights, ratios, ratios);
        double radius = 0;
        for (double ratio : ratios) {
            radius = ratio > radius && ratio < Double.POSITIVE_INFINITY ? ratio : radius;
        }
        return radius;
    }

    /** The geometric mean of v and |J| v converges for an oscillator too, where the plain iteration swings for ever. */
    private void reweigh(double radius) {
        int[] components = plan.get().components();
        Arrays.fill(largest, 0);
        for (int i = 0; i < weights.length; i++) {
            weights[i] *= ratios[i] < radius ? Math.sqrt(ratios[i] / radius + LEAST_RATIO) : 1;
            largest[components[i]] = Math.max(largest[components[i]], weights[i]);
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] = Math.max(LEAST_WEIGHT, weights[i] / largest[components[i]]);
        }
    }

    Runnable checkpoint() {
        double[] numbers = {trusted, bound, longest};
        int savedPause = pause;
        int savedSteps = stepsLeft;
        Runnable savedWeights = Checkpoints.of(weights);
        return () -> {
            trusted = numbers[0];
            bound = numbers[1];
            longest = numbers[2];
            pause = savedPause;
            stepsLeft = savedSteps;
            savedWeights.run();
        };
    }
}
