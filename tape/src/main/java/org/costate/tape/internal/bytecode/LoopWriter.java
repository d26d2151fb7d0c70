package org.costate.tape.internal.bytecode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.costate.tape.internal.graph.Operation;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.commons.InstructionAdapter;

/** Writes loops of assignments into one method, whose local variables hold the arrays as {@link Store} says. */
final class LoopWriter {
    static final int TABLE = 7;
    private static final int COUNTER = 8;
    private static final int FIRST_LOCAL = 9;
    private static final int PROLOGUE_BYTES = 100;
    /** Reading ahead in an array of so few elements makes the step of two states slower; see {@code FitBenchmark}. */
    private static final int SHORT_ARRAY = 4;

    private final InstructionAdapter code;
    private final Memory memory;
    private final List<int[]> table;

    LoopWriter(MethodVisitor method, Memory memory, List<int[]> table) {
        code = new InstructionAdapter(method);
        this.memory = memory;
        this.table = table;
    }

    /** Tells whether HotSpot would compile these loops as one method, with all that they call inlined. */
    static boolean fitsOneMethod(List<Loop> loops, Memory memory) {
        CodeSizeEvaluator size = new CodeSizeEvaluator(null);
        new LoopWriter(size, memory, new ArrayList<>()).write(loops);
        int inlined = loops.stream()
                .flatMap(loop -> loop.first().shape().code().stream())
                .mapToInt(Instructions::inlinedBytes)
                .sum();
        return size.getMaxSize() + inlined + PROLOGUE_BYTES < Instructions.LARGEST_METHOD;
    }

    void write(List<Loop> loops) {
        readLastElements(loops);
        loops.forEach(this::write);
    }

    /**
     * Reads first the last element of each array that the method uses, after which HotSpot drops the checks of the other
     * constant indices. Each check would keep all local values alive, and so push them out of the registers.
     */
    private void readLastElements(List<Loop> loops) {
        Map<Store, Integer> last = new EnumMap<>(Store.class);
        for (Loop loop : loops) {
            int[] indices = loop.first().indices();
            for (int position = 0; position < indices.length; position++) {
                last.merge(loop.first().shape().stores().get(position), indices[position], Math::max);
            }
        }
        last.forEach((store, index) -> {
            if (store != Store.LOCAL && store != Store.CONSTANT && index >= SHORT_ARRAY) {
                code.visitVarInsn(Opcodes.ALOAD, store.variable());
                code.iconst(index);
                code.aload(Type.DOUBLE_TYPE);
                code.pop2();
            }
        });
    }

    private void write(Loop loop) {
        if (loop.turns().size() == 1) {
            assign(loop);
            return;
        }
        // In a loop over a table, the counter is the position of the turn's row of indices.
        int width = loop.even() ? 1 : loop.first().indices().length;
        int first = loop.even() ? 0 : tabulate(loop);
        Label top = new Label();
        Label end = new Label();
        code.iconst(first);
        code.store(COUNTER, Type.INT_TYPE);
        code.mark(top);
        code.load(COUNTER, Type.INT_TYPE);
        code.iconst(first + width * loop.turns().size());
        code.ificmpge(end);
        assign(loop);
        code.iinc(COUNTER, width);
        code.goTo(top);
        code.mark(end);
    }

    private int tabulate(Loop loop) {
        int first = table.stream().mapToInt(block -> block.length).sum();
        table.add(loop.turns().stream()
                .flatMapToInt(turn -> Arrays.stream(turn.indices()))
                .toArray());
        return first;
    }

    private void assign(Loop loop) {
        Store target = loop.first().shape().stores().get(0);
        if (target != Store.LOCAL) {
            address(loop, 0);
        }
        if (target == Store.SUMS) {
            code.dup2();
            code.aload(Type.DOUBLE_TYPE);
        }
        int position = 1;
        for (Operation operation : loop.first().shape().code()) {
            if (operation == Operation.LOAD) {
                load(loop, position++);
            } else {
                Instructions.apply(code, operation);
            }
        }
        if (target == Store.SUMS) {
            code.add(Type.DOUBLE_TYPE);
        }
        if (target == Store.LOCAL) {
            code.store(FIRST_LOCAL + 2 * loop.first().indices()[0], Type.DOUBLE_TYPE);
        } else {
            code.astore(Type.DOUBLE_TYPE);
        }
    }

    private void load(Loop loop, int position) {
        Store store = loop.first().shape().stores().get(position);
        int index = loop.first().indices()[position];
        if (store == Store.LOCAL) {
            code.load(FIRST_LOCAL + 2 * index, Type.DOUBLE_TYPE);
        } else if (store == Store.CONSTANT && loop.even() && loop.stride(position) == 0) {
            code.dconst(memory.valueAt(index));
        } else {
            address(loop, position);
            code.aload(Type.DOUBLE_TYPE);
        }
    }

    private void address(Loop loop, int position) {
        code.visitVarInsn(
                Opcodes.ALOAD, loop.first().shape().stores().get(position).variable());
        if (!loop.even()) {
            code.visitVarInsn(Opcodes.ALOAD, TABLE);
            code.load(COUNTER, Type.INT_TYPE);
            code.iconst(position);
            code.add(Type.INT_TYPE);
            code.aload(Type.INT_TYPE);
            return;
        }
        code.iconst(loop.first().indices()[position]);
        if (loop.stride(position) != 0) {
            code.load(COUNTER, Type.INT_TYPE);
            code.iconst(loop.stride(position));
            code.mul(Type.INT_TYPE);
            code.add(Type.INT_TYPE);
        }
    }
}
