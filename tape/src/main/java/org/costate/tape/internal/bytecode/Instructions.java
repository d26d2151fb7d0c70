package org.costate.tape.internal.bytecode;

import java.util.Locale;
import java.util.Map;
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

    private static final Map<Operation, String> OWN_METHODS = Map.of(
            Operation.LESS, "less",
            Operation.LESS_OR_EQUAL, "lessOrEqual",
            Operation.AND, "and",
            Operation.OR, "or",
            Operation.NOT, "not",
            Operation.SELECT, "select",
            Operation.CHAIN, "chain",
            Operation.OR_ELSE, "orElse");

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
            default -> {
                String own = OWN_METHODS.get(operation);
                call(
                        code,
                        own == null ? Math.class : Arithmetic.class,
                        own == null ? operation.name().toLowerCase(Locale.ROOT) : own,
                        operation);
            }
        }
    }

    /** Returns the bytes of the method that HotSpot will inline for an operation, if any. */
    static int inlinedBytes(Operation operation) {
        return OWN_METHODS.containsKey(operation) ? INLINED_BYTES : 0;
    }

    private static void call(InstructionAdapter code, Class<?> owner, String name, Operation operation) {
        code.invokestatic(Type.getInternalName(owner), name, "(" + "D".repeat(operation.arity()) + ")D", false);
    }
}
