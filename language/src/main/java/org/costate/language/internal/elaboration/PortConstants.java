package org.costate.language.internal.elaboration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.Constant;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Port;

/**
 * Decides which constants are elements of the parameter port, where a new value needs no new kernels. Each enters
 * formulas as a load. One whose number is needed to build the model, as an index, a bound or an exponent, is said to
 * <em>shape</em> it, and the {@link Linker} puts its formula in place of the load.
 */
final class PortConstants {
    /** Loads are numbered from here, past all slots and first values, until the length of the port is known. */
    private static final int PROVISIONAL = 1 << 24;

    private final Graph graph;
    private final List<Symbol> symbols = new ArrayList<>();
    /** For each, the node of its value, which reads no port; -1 if it has none. */
    private final List<Integer> values = new ArrayList<>();

    private final BitSet shaping = new BitSet();
    /** Nodes with their constants' values put in, so that a long chain of constants is walked once. */
    private final Map<Integer, Integer> folded = new HashMap<>();
    /** The same for nodes whose value was only looked at. */
    private final Map<Integer, Integer> inspected = new HashMap<>();

    private int[] positions = {};

    PortConstants(Graph graph) {
        this.graph = graph;
    }

    /** Returns the node that stands for a constant in formulas. */
    int add(Symbol symbol, int value) {
        symbols.add(symbol);
        values.add(value);
        // The zeros of an array are its pattern, which derivatives should not fill. NaN in the port means "not given".
        boolean isPattern = value >= 0 && symbol.indices.length > 0 && graph.isZero(value);
        shaping.set(symbols.size() - 1, !symbol.isCondition() && (isPattern || Double.isNaN(graph.value(value))));
        return graph.load(Port.PARAMETER, PROVISIONAL + symbols.size() - 1);
    }

    /** Returns the number that a formula stands for, if it reads only constants that have one value. */
    OptionalDouble valueOf(int node) {
        int number = graph.isInvariant(node) ? withValues(node, false) : node;
        return graph.isConstant(number) ? OptionalDouble.of(graph.value(number)) : OptionalDouble.empty();
    }

    /** Returns a formula with the values of its constants put in, where they have one value. They then shape the model. */
    int fold(int node) {
        return withValues(node, true);
    }

    /** Folds a formula if that makes it a number. */
    int foldIfNumber(int node) {
        return valueOf(node).isPresent() ? fold(node) : node;
    }

    private int withValues(int node, boolean shapes) {
        if (graph.isConstant(node)) {
            return node;
        }
        return Subgraph.replace(graph, node, shapes ? folded : inspected, (port, index) -> {
            int constant = index - PROVISIONAL;
            if (port != Port.PARAMETER || constant < 0 || symbols.get(constant).isCondition()) {
                return graph.load(port, index);
            }
            shaping.set(constant, shapes || shaping.get(constant));
            return values.get(constant);
        });
    }

    /** Places the constants that shape nothing in the port, from this element on. Nothing may be folded afterwards. */
    void place(int first) {
        positions = new int[symbols.size()];
        int[] next = {first};
        inPort().forEach(constant -> positions[constant] = next[0]++);
    }

    /** The order is that of the text, and so does not depend on which constant was needed first. */
    private Stream<Integer> inPort() {
        return IntStream.range(0, symbols.size())
                .filter(constant -> !shaping.get(constant))
                .boxed()
                .sorted(Comparator.comparing(symbols::get, Symbol.byPlace(symbol -> symbol.statement.at())));
    }

    /** Returns what stands for an element of the parameter port in a finished tape. */
    int link(Graph target, int index) {
        int constant = index - PROVISIONAL;
        return constant >= 0 && shaping.get(constant)
                ? Subgraph.copy(graph, target, target::load, values.get(constant))[0]
                : target.load(Port.PARAMETER, position(index));
    }

    /** Returns the final place of an element of the port. */
    int position(int index) {
        return index < PROVISIONAL ? index : positions[index - PROVISIONAL];
    }

    List<Constant> define(Linker linker) {
        return inPort().map(constant -> {
                    Symbol symbol = symbols.get(constant);
                    return new Constant(
                            symbol.name,
                            linker.optional(values.get(constant)),
                            symbol.isPerExperiment(),
                            symbol.isSet,
                            Map.of(),
                            symbol.line());
                })
                .toList();
    }
}
