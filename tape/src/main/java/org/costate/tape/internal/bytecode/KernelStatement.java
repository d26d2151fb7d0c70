package org.costate.tape.internal.bytecode;

import java.util.List;
import org.costate.tape.internal.graph.Operation;

/**
 * One statement of a kernel: a small tree of operations, stored somewhere.
 *
 * @param indices where the result goes, then where each operand comes from
 */
record KernelStatement(Shape shape, int[] indices) {
    /**
     * An assignment without its indices. Those of one shape can share a loop.
     *
     * @param code in postfix order; {@link Operation#LOAD} takes the next operand
     * @param stores one for each index
     */
    record Shape(List<Operation> code, List<Store> stores) {}
}
