package org.costate.tape.internal.bytecode;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.tape.internal.graph.Kernel;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** One generated class. It is hidden, so it is collected with the last model that uses it. */
final class KernelClass {
    private static final String PARENT = Type.getInternalName(GeneratedKernel.class);
    private static final String NAME = PARENT + "Code";
    private static final String RUN = "([D[D[D[D[D)V";
    private static final String CONSTRUCTOR = "([D[I)V";
    private static final int ARGUMENTS = 5;

    private final byte[] bytes;
    private final int[] table;
    private final Constructor<? extends GeneratedKernel> constructor;

    /** Generates a class from the loops of each method that {@code prepare} and {@code run} are split into. */
    KernelClass(List<List<Loop>> prepare, List<List<Loop>> run, Memory memory) {
        Builder builder = new Builder(memory);
        builder.entry("prepare", "([D)V", prepare);
        builder.entry("run", RUN, run);
        bytes = builder.writer.toByteArray();
        table = builder.table.stream().flatMapToInt(Arrays::stream).toArray();
        try {
            constructor = MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .asSubclass(GeneratedKernel.class)
                    .getDeclaredConstructor(double[].class, int[].class);
        } catch (ReflectiveOperationException refusal) {
            throw new LinkageError("a generated kernel could not be loaded", refusal);
        }
    }

    byte[] bytes() {
        return bytes.clone();
    }

    Kernel instantiate(double[] memory) {
        try {
            return constructor.newInstance(memory, table);
        } catch (ReflectiveOperationException refusal) {
            throw new LinkageError("a generated kernel could not be created", refusal);
        }
    }

    static void finish(MethodVisitor method) {
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(0, 0);
        method.visitEnd();
    }

    private static final class Builder {
        private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        private final List<int[]> table = new ArrayList<>();
        private final Memory memory;

        Builder(Memory memory) {
            this.memory = memory;
            writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, NAME, null, PARENT, null);
            MethodVisitor method = writer.visitMethod(0, "<init>", CONSTRUCTOR, null, null);
            for (int variable = 0; variable <= 2; variable++) {
                method.visitVarInsn(Opcodes.ALOAD, variable);
            }
            method.visitMethodInsn(Opcodes.INVOKESPECIAL, PARENT, "<init>", CONSTRUCTOR, false);
            finish(method);
        }

        void entry(String name, String descriptor, List<List<Loop>> parts) {
            MethodVisitor method = writer.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null);
            if (parts.size() == 1) {
                body(method, parts.get(0));
                return;
            }
            for (int part = 0; part < parts.size(); part++) {
                body(writer.visitMethod(Opcodes.ACC_PRIVATE, name + part, descriptor, null, null), parts.get(part));
                for (int variable = 0; variable <= (descriptor.equals(RUN) ? ARGUMENTS : 1); variable++) {
                    method.visitVarInsn(Opcodes.ALOAD, variable);
                }
                method.visitMethodInsn(Opcodes.INVOKESPECIAL, NAME, name + part, descriptor, false);
            }
            finish(method);
        }

        private void body(MethodVisitor method, List<Loop> loops) {
            keepField(method, "memory", "[D", Store.MEMORY.variable());
            keepField(method, "table", "[I", LoopWriter.TABLE);
            new LoopWriter(method, memory, table).write(loops);
            finish(method);
        }

        private static void keepField(MethodVisitor method, String field, String descriptor, int variable) {
            method.visitVarInsn(Opcodes.ALOAD, 0);
            method.visitFieldInsn(Opcodes.GETFIELD, PARENT, field, descriptor);
            method.visitVarInsn(Opcodes.ASTORE, variable);
        }
    }
}
