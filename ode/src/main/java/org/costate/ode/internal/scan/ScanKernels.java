package org.costate.ode.internal.scan;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.linear.LinearSystem;
import org.costate.ode.internal.linear.Sparsity;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Scan;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;

/**
 * The loops that run one small linear model and observe it, derived from the tape of a single step: y' = y + D z and the
 * observed formulas at y. Each is compiled when first needed; threads share them.
 *
 * <p>The fixed values are the rows of D for the states, the parameters, and then the tangents of both. A row of the
 * {@link ScanInputs} is the forcings and the observed signals. A row of the trail is y, the observed values and their weights.
 */
public final class ScanKernels {
    private static final Backend BACKEND = Backend.claiming("the scan", Feature.PROCESS_NOISE, Feature.CONDITIONS)
            .leaving(Feature.Concern.COST);

    /** A larger table no longer fits the registers and the size of a method. */
    private static final int MOST_ENTRIES = 160;

    /** With their derivatives, more would not fit beside the table in HotSpot's 8,000 bytes for a method. */
    private static final int MOST_OBSERVED_OPERATIONS = 400;

    private final LinearSystem system;
    private final ModelDefinition model;
    private final TapeCompiler compiler;
    private final int[] signals;
    private final ExponentialKernels horner;
    private final ExponentialKernels squaring;
    private final Lazy<Tape> step = new Lazy<>(this::stepTape);
    private final Lazy<Optional<Scan>> forward = new Lazy<>(this::compileForward);
    private final Lazy<Optional<Scan>> tangent = new Lazy<>(this::compileTangent);
    private final Lazy<Optional<Scan>> adjoint = new Lazy<>(this::compileAdjoint);

    private ScanKernels(Dynamics dynamics, LinearSystem system) {
        this.system = system;
        model = dynamics.model();
        compiler = dynamics.compiler();
        signals = model.equations().observed().elementsRead(Port.SIGNAL);
        horner = ExponentialKernels.horner(system, compiler);
        squaring = ExponentialKernels.squaring(system, compiler);
    }

    /** Returns the kernels, if the model is small and has no switch and no feature beyond those claimed. */
    public static Optional<ScanKernels> of(Dynamics dynamics, LinearSystem system) {
        boolean suits = dynamics.frozen().count() == 0
                && BACKEND.takes(dynamics.model())
                && system.transitionPattern().columns().length <= MOST_ENTRIES
                && dynamics.model().equations().observed().size() <= MOST_OBSERVED_OPERATIONS;
        return suits
                ? Optional.of(dynamics.derivations().of(ScanKernels.class, () -> new ScanKernels(dynamics, system)))
                : Optional.empty();
    }

    LinearSystem system() {
        return system;
    }

    ExponentialKernels horner() {
        return horner;
    }

    ExponentialKernels squaring() {
        return squaring;
    }

    Optional<Scan> forward() {
        return forward.get();
    }

    Optional<Scan> tangent() {
        return tangent.get();
    }

    Optional<Scan> adjoint() {
        return adjoint.get();
    }

    /** Returns the signals that the observed formulas read. */
    int[] signals() {
        return signals;
    }

    public int states() {
        return system.states();
    }

    public int outputs() {
        return model.equations().observed().resultCount();
    }

    public int trailWidth() {
        return states() + 2 * outputs();
    }

    int forcings() {
        return system.size() - states();
    }

    int rowWidth() {
        return forcings() + signals.length;
    }

    /** Returns how many entries of a table belong to the states. */
    int entries() {
        return system.transitionPattern().rowStarts()[states()];
    }

    /** Returns where the tangents begin among the fixed values. */
    int firstTangent() {
        return entries() + model.parameterCount();
    }

    private Variables variables() {
        return new Variables(states(), entries() + model.slots().size(), 0, 0);
    }

    private Tape stepTape() {
        Graph graph = new Graph();
        int[] next = graph.call(Streamlining.of(transition(), Port.STATE), graph::load);
        int[] observed = graph.call(
                model.equations().observed(),
                (port, index) -> graph.load(
                        port,
                        switch (port) {
                            case PARAMETER -> entries() + index;
                            case SIGNAL -> forcings() + Arrays.binarySearch(signals, index);
                            default -> index;
                        }));
        return graph.tape(
                IntStream.concat(Arrays.stream(next), Arrays.stream(observed)).toArray());
    }

    private Tape transition() {
        Graph graph = new Graph();
        Sparsity table = system.transitionPattern();
        int[] next = new int[states()];
        for (int row = 0; row < next.length; row++) {
            // The forcings' part is summed first, so that the state is rounded few times.
            int change = graph.zero();
            for (int entry = table.rowStarts()[row + 1] - 1; entry >= table.rowStarts()[row]; entry--) {
                int column = table.columns()[entry];
                int element =
                        column < states() ? graph.load(Port.STATE, column) : graph.load(Port.SIGNAL, column - states());
                change = graph.add(change, graph.multiply(graph.load(Port.PARAMETER, entry), element));
            }
            next[row] = graph.add(graph.load(Port.STATE, row), change);
        }
        return graph.tape(next);
    }

    private Optional<Scan> compileForward() {
        Graph graph = new Graph();
        int[] results = graph.call(step.get(), graph::load);
        int states = states();
        Tape tape = graph.tape(IntStream.range(0, states + results.length)
                .map(i -> i < states
                        ? results[i]
                        : i < 2 * states ? graph.load(Port.STATE, i - states) : results[i - states])
                .toArray());
        return compiler.scan(tape, new Scan.Layout(states, rowWidth(), 0, trailWidth(), false));
    }

    private Optional<Scan> compileTangent() {
        Graph graph = new Graph();
        int[] results = graph.call(compiler.tangent(step.get(), variables()), (port, index) -> switch (port) {
            case STATE -> graph.load(Port.SEED, index);
            case SEED ->
                index < states()
                        ? graph.load(Port.STATE, index)
                        : graph.load(Port.PARAMETER, firstTangent() + index - states());
            default -> graph.load(port, index);
        });
        return compiler.scan(
                Streamlining.of(graph.tape(results), Port.STATE, Port.PARAMETER),
                new Scan.Layout(states(), rowWidth(), trailWidth(), outputs(), false));
    }

    /** It carries the adjoint of the state, and the sums for the table's entries and the slots. */
    private Optional<Scan> compileAdjoint() {
        Graph graph = new Graph();
        Tape products = compiler.adjoint(step.get(), variables());
        int[] nodes = graph.inline(products, (port, index) -> switch (port) {
            case STATE -> graph.load(Port.SEED, index);
            case SEED -> index < states() ? graph.load(Port.STATE, index) : graph.load(Port.SEED, outputs() + index);
            default -> graph.load(port, index);
        });
        int[] results = IntStream.range(0, variables().count())
                .map(i -> i < states()
                        ? nodes[products.result(i)]
                        : graph.add(graph.load(Port.STATE, i), nodes[products.sum(i - states())]))
                .toArray();
        return compiler.scan(
                Streamlining.of(graph.tape(results), Port.STATE),
                new Scan.Layout(results.length, rowWidth(), trailWidth(), 0, true));
    }
}
