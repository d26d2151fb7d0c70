package org.costate.tape.internal.bytecode;

import java.lang.invoke.MethodHandles;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Scan;
import org.costate.tape.internal.graph.Tape;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.commons.InstructionAdapter;

/** Generates a {@link Scan}: one method, whose local variables hold all that does not change from row to row. */
public final class ScanClass {
    private static final String NAME = Type.getInternalName(ScanClass.class) + "Code";
    private static final String OBJECT = Type.getInternalName(Object.class);

    // The method's local variables, its arguments first.
    private static final int FIXED = 1;
    private static final int CARRIED = 2;
    private static final int FIRST = 3;
    private static final int SECOND = 4;
    private static final int OUTPUT = 5;
    private static final int FROM = 6;
    private static final int TO = 7;
    private static final int ROW = 8;
    private static final int FIRST_CARRIED = 9;

    private final Tape tape;
    private final Scan.Layout layout;
    private final InstructionAdapter code;
    private final int[] uses;

    /** The local variable of each node that has one so far, else 0. */
    private final int[] variables;

    private int nextVariable;

    private ScanClass(Tape tape, Scan.Layout layout, MethodVisitor method) {
        this.tape = tape;
        this.layout = layout;
        code = new InstructionAdapter(method);
        uses = tape.useCounts();
        variables = new int[tape.size()];
        nextVariable = FIRST_CARRIED + 2 * layout.carried();
    }

    /** Compiles a tape, unless its loop would be too long for HotSpot to compile. */
    public static Optional<Scan> compile(Tape tape, Scan.Layout layout) {
        if (tape.size() > Instructions.LARGEST_METHOD / 2) {
            return Optional.empty();
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, NAME, null, OBJECT, new String[] {
            Type.getInternalName(Scan.class)
        });
        MethodVisitor constructor = writer.visitMethod(0, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
        KernelClass.finish(constructor);
        CodeSizeEvaluator run =
                new CodeSizeEvaluator(writer.visitMethod(Opcodes.ACC_PUBLIC, "run", "([D[D[D[D[DII)V", null, null));
        new ScanClass(KernelLowering.lower(tape), layout, run).write();
        return run.getMaxSize() < Instructions.LARGEST_METHOD
                ? Optional.of(instantiate(writer.toByteArray()))
                : Optional.empty();
    }

    private static Scan instantiate(byte[] bytes) {
        try {
            return MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .asSubclass(Scan.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException refusal) {
            throw new LinkageError("a generated loop could not be loaded", refusal);
        }
    }

    private void write() {
        for (int i = 0; i < layout.carried(); i++) {
            address(CARRIED, 0, i);
            code.aload(Type.DOUBLE_TYPE);
            code.store(FIRST_CARRIED + 2 * i, Type.DOUBLE_TYPE);
        }
        keep(node -> tape.isInvariant(node) && !tape.isConstant(node));
        loop();
        for (int i = 0; i < layout.carried(); i++) {
            address(CARRIED, 0, i);
            code.load(FIRST_CARRIED + 2 * i, Type.DOUBLE_TYPE);
            code.astore(Type.DOUBLE_TYPE);
        }
        KernelClass.finish(code);
    }

    private void loop() {
        Label top = new Label();
        Label end = new Label();
        code.load(layout.backward() ? TO : FROM, Type.INT_TYPE);
        code.iconst(layout.backward() ? -1 : 0);
        code.add(Type.INT_TYPE);
        code.store(ROW, Type.INT_TYPE);
        code.mark(top);
        code.load(ROW, Type.INT_TYPE);
        code.load(layout.backward() ? FROM : TO, Type.INT_TYPE);
        code.visitJumpInsn(layout.backward() ? Opcodes.IF_ICMPLT : Opcodes.IF_ICMPGE, end);
        row();
        code.iinc(ROW, layout.backward() ? -1 : 1);
        code.goTo(top);
        code.mark(end);
    }

    /** All results wait on the stack until the last is computed, since a store may change what another reads. */
    private void row() {
        keep(node -> uses[node] > 1 && !tape.isInvariant(node) && !tape.isLoad(node, Port.STATE));
        for (int i = 0; i < tape.resultCount(); i++) {
            if (i >= layout.carried()) {
                address(OUTPUT, layout.outputWidth(), i - layout.carried());
            }
            push(tape.result(i));
        }
        for (int i = tape.resultCount() - 1; i >= 0; i--) {
            if (i >= layout.carried()) {
                code.astore(Type.DOUBLE_TYPE);
            } else {
                code.store(FIRST_CARRIED + 2 * i, Type.DOUBLE_TYPE);
            }
        }
    }

    private void keep(IntPredicate wanted) {
        IntStream.range(0, tape.size()).filter(wanted).forEach(node -> {
            push(node);
            variables[node] = nextVariable;
            code.store(nextVariable, Type.DOUBLE_TYPE);
            nextVariable += 2;
        });
    }

    private void push(int node) {
        if (variables[node] > 0) {
            code.load(variables[node], Type.DOUBLE_TYPE);
        } else if (tape.isConstant(node)) {
            code.dconst(tape.value(node));
        } else if (tape.operation(node) == Operation.LOAD) {
            load(tape.port(node), tape.index(node));
        } else {
            for (int position = 0; position < tape.operation(node).arity(); position++) {
                push(tape.operand(node, position));
            }
            Instructions.apply(code, tape.operation(node));
        }
    }

    private void load(Port port, int index) {
        if (port == Port.STATE) {
            code.load(FIRST_CARRIED + 2 * index, Type.DOUBLE_TYPE);
            return;
        }
        switch (port) {
            case SIGNAL -> address(FIRST, layout.firstWidth(), index);
            case SEED -> address(SECOND, layout.secondWidth(), index);
            default -> address(FIXED, 0, index);
        }
        code.aload(Type.DOUBLE_TYPE);
    }

    private void address(int array, int width, int index) {
        code.visitVarInsn(Opcodes.ALOAD, array);
        code.iconst(index);
        if (width > 0) {
            code.load(ROW, Type.INT_TYPE);
            code.iconst(width);
            code.mul(Type.INT_TYPE);
            code.add(Type.INT_TYPE);
        }
    }
}
