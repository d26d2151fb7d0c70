package org.costate.tape.internal.bytecode;

import java.lang.reflect.Method;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.tape.internal.graph.Arithmetic;
import org.costate.tape.internal.graph.Operation;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.InstructionAdapter;

/** The bytecode of each operation, whose operands are on the stack. */
final class Instructions {
    /** HotSpot compiles no method of more bytes than this, and inlines none that would bring it there. */
    static final int LARGEST_METHOD = 8000;

    /** With their operands, more operations than this never fit in such a method. */
    static final int MOST_OPERATIONS = LARGEST_METHOD / 3;

    private static final int INLINED_BYTES = 30;

    /** The class that has a method of an operation's spelling. */
    private static final Map<Operation, Class<?>> OWNERS = new EnumMap<>(Operation.class);

    static {
        for (Class<?> owner : List.of(Math.class, Arithmetic.class)) {
            Set<String> names = new HashSet<>();
            for (Method method : owner.getDeclaredMethods()) {
                names.add(method.getName());
            }
            for (Operation operation : Operation.values()) {
                if (names.contains(operation.spelling())) {
                    OWNERS.put(operation, owner);
                }
            }
        }
    }

    private Instructions() {}

    static void apply(InstructionAdapter code, Operation operation) {
        switch (operation) {
            case ADD -> code.add(Type.DOUBLE_TYPE);
            case SUBTRACT -> code.sub(Type.DOUBLE_TYPE);
            case MULTIPLY -> code.mul(Type.DOUBLE_TYPE);
            case DIVIDE -> code.div(Type.DOUBLE_TYPE);
            case NEGATE -> code.neg(Type.DOUBLE_TYPE);
            case POWER -> call(code, Math.class, "pow", operation);
            case SIGN -> call(code, Math.class, "signum", operation);
            default -> callByName(code, operation);
        }
    }

    /** An operation that has no method of its own is interpreted, so a new one needs no entry here. */
    private static void callByName(InstructionAdapter code, Operation operation) {
        Class<?> owner = OWNERS.get(operation);
        if (owner != null) {
            call(code, owner, operation.spelling(), operation);
            return;
        }
        String type = Type.getDescriptor(Operation.class);
        code.getstatic(Type.getInternalName(Operation.class), operation.name(), type);
        code.invokestatic(
                Type.getInternalName(Arithmetic.class),
                "interpret",
                "(" + "D".repeat(operation.arity()) + type + ")D",
                false);
    }

    /** Returns the bytes of the method that HotSpot will inline for an operation, if any. */
    static int inlinedBytes(Operation operation) {
        return OWNERS.get(operation) == Arithmetic.class ? INLINED_BYTES : 0;
    }

    private static void call(InstructionAdapter code, Class<?> owner, String name, Operation operation) {
        code.invokestatic(Type.getInternalName(owner), name, "(" + "D".repeat(operation.arity()) + ")D", false);
    }
}
