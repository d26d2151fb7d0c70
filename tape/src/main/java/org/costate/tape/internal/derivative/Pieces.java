package org.costate.tape.internal.derivative;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Tape;
import org.costate.tape.internal.graph.Variables;

/**
 * Cuts a tape into the pieces that are differentiated in one go. A piece is a small tree within one statement. It ends
 * at a value that is shared, at one that is fixed through a run while the piece is not, at the argument of a function
 * and at a denominator, so that the derivatives use these nodes again rather than a rewritten copy.
 */
final class Pieces {
    private static final int MOST_OPERATIONS = 5;

    /** Symja has no usable derivative of these, or one that fails at zero; {@link Partials} has their rules. */
    private static final Set<Operation> GUARDED =
            EnumSet.of(Operation.POWER, Operation.ABS, Operation.MIN, Operation.MAX, Operation.SELECT, Operation.CHAIN);

    private final Tape tape;
    private final boolean[] active;
    private final boolean[] inner;

    Pieces(Tape tape, Variables variables) {
        this.tape = tape;
        active = new boolean[tape.size()];
        inner = new boolean[tape.size()];
        int[] uses = tape.useCounts();
        int[] sizes = new int[tape.size()];
        for (int node = 0; node < tape.size(); node++) {
            Operation operation = tape.operation(node);
            active[node] = operation == Operation.LOAD && variables.numberOf(tape.port(node), tape.index(node)) >= 0;
            sizes[node] = 1;
            for (int position = 0; position < operation.arity() && !isStepwise(operation); position++) {
                int operand = tape.operand(node, position);
                active[node] |= active[operand];
                if (uses[operand] == 1 && joins(node, position) && sizes[node] + sizes[operand] <= MOST_OPERATIONS) {
                    inner[operand] = true;
                    sizes[node] += sizes[operand];
                }
            }
        }
    }

    private static boolean isStepwise(Operation operation) {
        return operation.isCondition() || operation == Operation.SIGN;
    }

    private boolean joins(int node, int position) {
        int operand = tape.operand(node, position);
        boolean isArithmetic =
                switch (tape.operation(node)) {
                    case ADD, SUBTRACT, MULTIPLY, NEGATE -> true;
                    case DIVIDE -> position == 0;
                    default -> false;
                };
        return isArithmetic
                && active[operand]
                && tape.operation(operand) != Operation.LOAD
                && !isGuarded(operand)
                && tape.line(operand) == tape.line(node)
                && tape.isSteady(operand) == tape.isSteady(node);
    }

    /** Tells whether a node has a derivative that is not structurally zero. */
    boolean isActive(int node) {
        return active[node];
    }

    boolean isRoot(int node) {
        return active[node] && !inner[node] && tape.operation(node) != Operation.LOAD;
    }

    boolean isGuarded(int node) {
        return GUARDED.contains(tape.operation(node));
    }

    /** Returns the shape of the piece at a root, and appends the node behind each placeholder. */
    Term shape(int root, List<Integer> leaves) {
        List<Term> arguments = new ArrayList<>(2);
        for (int position = 0; position < tape.operation(root).arity(); position++) {
            int operand = tape.operand(root, position);
            if (inner[operand]) {
                arguments.add(shape(operand, leaves));
            } else {
                arguments.add(Term.placeholder(leaves.size()));
                leaves.add(operand);
            }
        }
        return Term.of(tape.operation(root).name(), arguments);
    }
}
