package org.costate.tape.internal.bytecode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.tape.internal.bytecode.Scheduler.Output;
import org.costate.tape.internal.graph.Kernel;
import org.costate.tape.internal.graph.Tape;

/** A tape as bytecode: what depends on the parameters alone goes into {@code prepare}, and the rest into {@code run}. */
public final class CompiledTape implements Supplier<Kernel> {
    /** Well under HotSpot's limit of 8,000, which also counts what it inlines. */
    private static final int METHOD_BYTES = 3000;
    /** Keeps the constants of a class under the limit of its file format. */
    private static final int METHODS_IN_CLASS = 24;

    private final List<KernelClass> classes = new ArrayList<>();
    private final double[] image;
    private final boolean isShort;

    public CompiledTape(Tape source) {
        Tape tape = KernelLowering.lower(source);
        Memory memory = new Memory();
        int[] slots = new int[tape.size()];
        Arrays.setAll(slots, node -> tape.isConstant(node) ? memory.allocate(tape.value(node)) : -1);
        List<Output> outputs = outputs(tape);
        List<Output> hoisted = hoisted(tape, outputs, memory);
        List<List<Loop>> prepare = methods(tape, memory, computed(tape, true), slots, hoisted);
        hoisted.forEach(value -> slots[value.node()] = value.index());
        int sizeBefore = memory.size();
        List<List<Loop>> run = methods(tape, memory, computed(tape, false), slots, outputs);
        isShort = run.size() == 1 && memory.size() == sizeBefore;
        for (int first = 0; first < Math.max(prepare.size(), run.size()); first += METHODS_IN_CLASS) {
            classes.add(new KernelClass(slice(prepare, first), slice(run, first), memory));
        }
        image = memory.image();
    }

    private static List<Output> outputs(Tape tape) {
        List<Output> outputs = new ArrayList<>();
        for (int i = 0; i < tape.resultCount(); i++) {
            outputs.add(new Output(tape.result(i), Store.RESULTS, i));
        }
        for (int i = 0; i < tape.sumCount(); i++) {
            if (!tape.isExactly(tape.sum(i), 0)) {
                outputs.add(new Output(tape.sum(i), Store.SUMS, i));
            }
        }
        return outputs;
    }

    /** Finds the values that depend on parameters alone and that {@code run} needs. */
    private static List<Output> hoisted(Tape tape, List<Output> outputs, Memory memory) {
        boolean[] needed = new boolean[tape.size()];
        outputs.forEach(output -> needed[output.node()] = true);
        for (int node = 0; node < tape.size(); node++) {
            for (int position = 0;
                    !tape.isInvariant(node) && position < tape.operation(node).arity();
                    position++) {
                needed[tape.operand(node, position)] = true;
            }
        }
        return IntStream.range(0, tape.size())
                .filter(node -> needed[node] && tape.isInvariant(node) && !tape.isConstant(node))
                .mapToObj(node -> new Output(node, Store.MEMORY, memory.allocate(0)))
                .toList();
    }

    private static boolean[] computed(Tape tape, boolean invariant) {
        boolean[] computed = new boolean[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            computed[node] =
                    tape.operation(node).arity() > 0 && !tape.isConstant(node) && tape.isInvariant(node) == invariant;
        }
        return computed;
    }

    private static List<List<Loop>> methods(
            Tape tape, Memory memory, boolean[] computed, int[] slots, List<Output> outputs) {
        long operations = IntStream.range(0, computed.length)
                .filter(node -> computed[node])
                .count();
        if (operations + outputs.size() <= Instructions.MOST_OPERATIONS) {
            List<Loop> straight = Loop.straight(new Scheduler(tape, memory, computed, slots, true).schedule(outputs));
            if (LoopWriter.fitsOneMethod(straight, memory)) {
                return List.of(straight);
            }
        }
        return split(new Scheduler(tape, memory, computed, slots, false).schedule(outputs));
    }

    private static List<List<Loop>> split(List<KernelStatement> assignments) {
        List<List<Loop>> methods = new ArrayList<>();
        int bytes = METHOD_BYTES;
        for (Loop loop : Loop.find(assignments)) {
            // HotSpot compiles a method once for each loop that gets hot in it, so few loops share one.
            int cost = loop.bytes() + (loop.turns().size() > 1 ? METHOD_BYTES / 4 : 0);
            if (bytes + cost > METHOD_BYTES) {
                methods.add(new ArrayList<>());
                bytes = 0;
            }
            methods.get(methods.size() - 1).add(loop);
            bytes += cost;
        }
        return methods;
    }

    private static List<List<Loop>> slice(List<List<Loop>> methods, int first) {
        return methods.subList(Math.min(first, methods.size()), Math.min(first + METHODS_IN_CLASS, methods.size()));
    }

    /** Tells whether {@code run} is one method that keeps its values in local variables. */
    public boolean isShort() {
        return isShort;
    }

    List<KernelClass> classes() {
        return classes;
    }

    @Override
    public Kernel get() {
        double[] memory = image.clone();
        Kernel[] parts = new Kernel[classes.size()];
        Arrays.setAll(parts, part -> classes.get(part).instantiate(memory));
        return parts.length == 1 ? parts[0] : new Sequence(parts);
    }

    /** The classes of a very large kernel, which share their memory. */
    private record Sequence(Kernel[] parts) implements Kernel {
        @Override
        public void prepare(double[] parameters) {
            for (Kernel part : parts) {
                part.prepare(parameters);
            }
        }

        @Override
        public void run(double[] signals, double[] state, double[] seed, double[] results, double[] sums) {
            for (Kernel part : parts) {
                part.run(signals, state, seed, results, sums);
            }
        }
    }
}
