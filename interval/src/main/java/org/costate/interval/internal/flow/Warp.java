package org.costate.interval.internal.flow;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.interval.Interval;
import org.costate.interval.internal.taylor.ModelAlgebra;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * What a Taylor model's variable, which ranges over [-1, 1], is linear in: a quantity, or its reciprocal. A capacity or a
 * resistance only divides, and in its reciprocal the equations are polynomials with no remainder.
 */
public enum Warp {
    NONE,
    RECIPROCAL;

    /** Returns the best for each parameter slot, whose values lie in some ranges. */
    public static List<Warp> allOf(ModelDefinition model, Interval[] ranges) {
        return IntStream.range(0, model.slots().size())
                .mapToObj(slot -> of(model, slot, ranges[slot]))
                .toList();
    }

    private static Warp of(ModelDefinition model, int slot, Interval range) {
        Tape tape = model.states().isEmpty()
                ? model.equations().observed()
                : model.equations().rates();
        // Marks the parameter, and the products of it with other factors that do not change.
        boolean[] factor = new boolean[tape.size()];
        boolean divides = false;
        for (int node = 0; node < tape.size(); node++) {
            Operation operation = tape.operation(node);
            factor[node] = tape.isLoad(node, Port.PARAMETER) && tape.index(node) == slot;
            for (int position = 0; position < operation.arity(); position++) {
                if (!factor[tape.operand(node, position)]) {
                    continue;
                }
                if (operation == Operation.DIVIDE && position == 1) {
                    divides = true;
                } else if (operation == Operation.MULTIPLY && tape.isInvariant(node)) {
                    factor[node] = true;
                } else {
                    return NONE;
                }
            }
        }
        return divides && !range.contains(0) && Interval.of(1).divide(range).isBounded() ? RECIPROCAL : NONE;
    }

    /** Encloses the warped values of a range. Each warp is its own inverse. */
    private Interval apply(Interval range) {
        return this == NONE ? range : Interval.of(1).divide(range);
    }

    /** Encloses the values of the variable that stand for a part of the range. */
    public Interval toVariable(Interval range, Interval part) {
        return Domain.toVariable(apply(range), apply(part));
    }

    /** Encloses the part of the range for which some values of the variable stand. */
    public Interval fromVariable(Interval range, Interval values) {
        return apply(Domain.fromVariable(apply(range), values)).intersect(range);
    }

    /** Writes the models of a quantity in a range, and of its reciprocal. */
    void write(ModelAlgebra algebra, int variable, Interval range, int slot, int inverse) {
        algebra.setVariable(this == NONE ? slot : inverse, variable, apply(range));
        algebra.invert(this == NONE ? inverse : slot, this == NONE ? slot : inverse);
    }
}
