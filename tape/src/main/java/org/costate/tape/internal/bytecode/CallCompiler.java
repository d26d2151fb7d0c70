package org.costate.tape.internal.bytecode;

import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.function.Consumer;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Turns a list of calls on an array of registers into a hidden class, which is collected with its user. */
public final class CallCompiler {
    /** A call of five arguments takes at most 16 bytes, and HotSpot compiles no method over 8,000. */
    private static final int CALLS_PER_CLASS = 256;

    private CallCompiler() {}

    /** One call: the method's name, and its arguments after the registers. */
    public record Call(String method, int... arguments) {}

    /**
     * Compiles calls of static methods that take the registers and then some {@code int}s, and return nothing.
     *
     * @param owner a lookup with full access to the class that has the methods
     * @return a program that makes the calls in order, and keeps no state
     */
    public static Consumer<double[]> compile(MethodHandles.Lookup owner, List<Call> calls) {
        if (calls.size() <= CALLS_PER_CLASS) {
            return define(owner, calls);
        }
        int half = calls.size() / 2;
        return compile(owner, calls.subList(0, half)).andThen(compile(owner, calls.subList(half, calls.size())));
    }

    @SuppressWarnings("unchecked") // The class is generated to take a double[].
    private static Consumer<double[]> define(MethodHandles.Lookup owner, List<Call> calls) {
        String target = Type.getInternalName(owner.lookupClass());
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        String[] interfaces = {Type.getInternalName(Consumer.class)};
        writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, target + "Program", null, "java/lang/Object", interfaces);
        writeConstructor(writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null));
        writeCalls(
                writer.visitMethod(Opcodes.ACC_PUBLIC, "accept", "(Ljava/lang/Object;)V", null, null), target, calls);
        writer.visitEnd();
        try {
            Class<?> program =
                    owner.defineHiddenClass(writer.toByteArray(), true).lookupClass();
            return (Consumer<double[]>) program.getConstructor().newInstance();
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("cannot load an interval program", failure);
        }
    }

    private static void writeConstructor(MethodVisitor code) {
        code.visitCode();
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        finish(code);
    }

    private static void writeCalls(MethodVisitor code, String target, List<Call> calls) {
        code.visitCode();
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitTypeInsn(Opcodes.CHECKCAST, "[D");
        code.visitVarInsn(Opcodes.ASTORE, 1);
        for (Call call : calls) {
            code.visitVarInsn(Opcodes.ALOAD, 1);
            for (int argument : call.arguments()) {
                code.visitLdcInsn(argument);
            }
            String descriptor = "([D" + "I".repeat(call.arguments().length) + ")V";
            code.visitMethodInsn(Opcodes.INVOKESTATIC, target, call.method(), descriptor, false);
        }
        finish(code);
    }

    private static void finish(MethodVisitor code) {
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
        code.visitEnd();
    }
}
