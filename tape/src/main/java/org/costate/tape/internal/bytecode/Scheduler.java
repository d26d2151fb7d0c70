package org.costate.tape.internal.bytecode;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * Orders the work of one kernel method as assignments. A small method keeps its values in local variables. A large one
 * keeps them in memory, and brings assignments of one shape together, so that array statements come out as loops again,
 * and so do their derivatives and whatever else repeats.
 */
final class Scheduler {
    private static final int LARGEST_TREE = 32;

    private final Tape tape;
    private final Memory memory;
    private final boolean[] computed;
    private final Store[] stores;
    private final int[] indices;
    private final boolean small;
    private int localCount;

    /** A value that the method must deliver. */
    record Output(int node, Store store, int index) {}

    /** An assignment whose indices are not all known yet. It goes to an output, or else to its node's own place. */
    private record Draft(int node, @Nullable Output output, int level, KernelStatement.Shape shape, int[] operands) {}

    /**
     * Creates a scheduler.
     *
     * @param computed the nodes that this method computes
     * @param slots for each node that is neither computed here nor read from a port, its place in the memory
     * @param small whether values go to local variables, which takes no memory
     */
    Scheduler(Tape tape, Memory memory, boolean[] computed, int[] slots, boolean small) {
        this.tape = tape;
        this.memory = memory;
        this.computed = computed;
        stores = new Store[tape.size()];
        indices = slots.clone();
        this.small = small;
        for (int node = 0; node < tape.size(); node++) {
            if (tape.operation(node) == Operation.LOAD && slots[node] < 0) {
                stores[node] = Store.of(tape.port(node));
                indices[node] = tape.index(node);
            } else if (!computed[node]) {
                stores[node] = tape.isConstant(node) ? Store.CONSTANT : Store.MEMORY;
            }
        }
    }

    List<KernelStatement> schedule(List<Output> outputs) {
        keepSharedValues(outputs);
        int[] levels = new int[tape.size()];
        List<Draft> drafts = new ArrayList<>();
        for (int node = 0; node < tape.size(); node++) {
            if (computed[node] && stores[node] != null) {
                drafts.add(draft(node, null, levels));
                levels[node] = drafts.get(drafts.size() - 1).level();
            }
        }
        outputs.forEach(output -> drafts.add(draft(output.node(), output, levels)));
        return (small ? drafts : groupedByShape(drafts))
                .stream().map(this::place).toList();
    }

    /** Gives a place of its own to each value that is used twice, or whose tree has grown large. */
    private void keepSharedValues(List<Output> outputs) {
        int[] uses = new int[tape.size()];
        int[] sizes = new int[tape.size()];
        // A store may alias any load, so a small method computes all its outputs before it writes one.
        outputs.forEach(output -> uses[output.node()] += small ? 2 : 1);
        for (int node = 0; node < tape.size(); node++) {
            for (int position = 0;
                    computed[node] && position < tape.operation(node).arity();
                    position++) {
                uses[tape.operand(node, position)]++;
            }
        }
        for (int node = 0; node < tape.size(); node++) {
            int size = 1;
            for (int position = 0;
                    computed[node] && position < tape.operation(node).arity();
                    position++) {
                size += sizes[tape.operand(node, position)];
            }
            if (computed[node] && (uses[node] > 1 || size > LARGEST_TREE)) {
                stores[node] = small ? Store.LOCAL : Store.MEMORY;
            }
            sizes[node] = stores[node] == null ? size : 1;
        }
    }

    private Draft draft(int node, @Nullable Output output, int[] levels) {
        List<Operation> code = new ArrayList<>();
        List<Integer> operands = new ArrayList<>();
        flatten(node, output == null, code, operands);
        List<Store> places = new ArrayList<>(List.of(output == null ? stores[node] : output.store()));
        int level = 0;
        for (int operand : operands) {
            places.add(stores[operand]);
            level = Math.max(level, levels[operand]);
        }
        // Nothing waits for an output, so all of them go last, where those of one shape meet.
        return new Draft(
                node,
                output,
                output == null ? level + 1 : Integer.MAX_VALUE,
                new KernelStatement.Shape(code, places),
                operands.stream().mapToInt(Integer::intValue).toArray());
    }

    private void flatten(int node, boolean compute, List<Operation> code, List<Integer> operands) {
        if (!compute && stores[node] != null) {
            code.add(Operation.LOAD);
            operands.add(node);
            return;
        }
        for (int position = 0; position < tape.operation(node).arity(); position++) {
            flatten(tape.operand(node, position), false, code, operands);
        }
        code.add(tape.operation(node));
    }

    private static List<Draft> groupedByShape(List<Draft> drafts) {
        SortedMap<Integer, Map<KernelStatement.Shape, List<Draft>>> levels = new TreeMap<>();
        for (Draft draft : drafts) {
            levels.computeIfAbsent(draft.level(), level -> new LinkedHashMap<>())
                    .computeIfAbsent(draft.shape(), shape -> new ArrayList<>())
                    .add(draft);
        }
        List<Draft> ordered = new ArrayList<>();
        levels.values().forEach(level -> level.values().forEach(ordered::addAll));
        return ordered;
    }

    /** Places are handed out in the order of execution, which makes the indices of a loop run evenly. */
    private KernelStatement place(Draft draft) {
        int[] placed = new int[1 + draft.operands().length];
        Output output = draft.output();
        if (output == null) {
            indices[draft.node()] = small ? localCount++ : memory.allocate(0);
        }
        placed[0] = output == null ? indices[draft.node()] : output.index();
        for (int i = 1; i < placed.length; i++) {
            placed[i] = indices[draft.operands()[i - 1]];
        }
        return new KernelStatement(draft.shape(), placed);
    }
}
