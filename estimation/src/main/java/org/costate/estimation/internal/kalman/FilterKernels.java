package org.costate.estimation.internal.kalman;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Scan;
import org.costate.tape.internal.graph.Streamlining;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.TapeCompiler;
import org.costate.tape.internal.graph.Variables;

/**
 * The code of one {@link FilterTape} and of its derivatives: loops over rows where the tape is short enough, and else
 * kernels for one row. Each is compiled when first needed; threads share them.
 *
 * <p>A row of the trail is the moments before the step, the innovations with their variances, and the differences. A row
 * of a sweep's own table is what the sweep writes, and then what it reads. The tangents of what is fixed follow it.
 */
final class FilterKernels {
    final FilterLayout layout;
    final int observations;
    final int carried;
    /** How much of what is carried a step reads. */
    final int moments;

    final int trailWidth;
    final Supplier<Optional<Scan>> valueScan = new Lazy<>(this::compileValues);
    final Supplier<Optional<Scan>> tangentScan = new Lazy<>(this::compileTangent);
    final Supplier<Optional<Scan>> adjointScan = new Lazy<>(this::compileAdjoint);
    final Supplier<Kernel> valueKernel;
    final Supplier<Kernel> tangentKernel;
    final Supplier<Kernel> adjointKernel;
    private final Tape step;
    private final TapeCompiler compiler;
    private final Supplier<Tape> tangent;
    private final Supplier<Tape> adjoint;

    FilterKernels(Tape step, FilterLayout layout, TapeCompiler compiler) {
        this.step = step;
        this.layout = layout;
        this.compiler = compiler;
        observations = layout.observations();
        carried = step.resultCount() - 2 * observations;
        moments = Math.min(carried, layout.moments());
        trailWidth = moments + 3 * observations;
        Variables variables = new Variables(carried, layout.flags(), 0, observations);
        tangent = new Lazy<>(() -> Streamlining.of(compiler.tangent(step, variables)));
        adjoint = new Lazy<>(() -> Streamlining.of(compiler.adjoint(step, variables)));
        valueKernel = compiler.compileLater(() -> step);
        tangentKernel = compiler.compileLater(tangent);
        adjointKernel = compiler.compileLater(adjoint);
    }

    /** Tells whether the covariance must be predicted before each step. */
    boolean lacksPrediction() {
        return carried > layout.states() && layout.states() > FilterTape.MOST_STATES_PREDICTED;
    }

    private Optional<Scan> scan(Tape tape, int count, boolean forValues, boolean backward) {
        int width = 3 * observations;
        return lacksPrediction()
                ? Optional.empty()
                : compiler.scan(
                        Streamlining.of(tape, Port.STATE),
                        new Scan.Layout(count, trailWidth, width, forValues ? trailWidth : width, backward));
    }

    /** Returns a load of the step as a sweep finds it. */
    private int recorded(Graph graph, Port port, int index) {
        return port == Port.PARAMETER
                ? graph.load(port, index)
                : graph.load(Port.SIGNAL, port == Port.STATE ? index : moments + 2 * observations + index);
    }

    private Optional<Scan> compileValues() {
        Graph graph = new Graph();
        int[] results = graph.call(
                step, (port, index) -> port == Port.STATE ? graph.load(port, index) : recorded(graph, port, index));
        int[] row = IntStream.range(0, results.length + moments)
                .map(i -> i < carried
                        ? results[i]
                        : i < carried + moments ? graph.load(Port.STATE, i - carried) : results[i - moments])
                .toArray();
        return scan(graph.tape(row), carried, true, false);
    }

    private Optional<Scan> compileTangent() {
        Graph graph = new Graph();
        int[] results = graph.call(tangent.get(), (port, index) -> {
            if (port != Port.SEED) {
                return recorded(graph, port, index);
            } else if (index < carried) {
                return graph.load(Port.STATE, index);
            }
            int held = index - carried;
            return held < layout.flags()
                    ? graph.load(Port.PARAMETER, layout.fixed() + held)
                    : graph.load(Port.SEED, 2 * observations + held - layout.flags());
        });
        return scan(graph.tape(results), carried, false, false);
    }

    /** It carries the adjoints of what the step carries, and then the sums for what it holds fixed. */
    private Optional<Scan> compileAdjoint() {
        Graph graph = new Graph();
        Tape products = adjoint.get();
        int[] nodes = graph.inline(
                products,
                (port, index) -> port != Port.SEED
                        ? recorded(graph, port, index)
                        : index < carried
                                ? graph.load(Port.STATE, index)
                                : graph.load(Port.SEED, observations + index - carried));
        int count = carried + layout.flags();
        int[] results = new int[count + observations];
        for (int i = 0; i < results.length; i++) {
            int product = nodes[i < carried ? products.result(i) : products.sum(i - carried)];
            results[i] = i >= carried && i < count ? graph.add(graph.load(Port.STATE, i), product) : product;
        }
        return scan(graph.tape(results), count, false, true);
    }
}
