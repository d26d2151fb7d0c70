package org.costate.ode.internal.control;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.tape.internal.graph.Operation;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Where the observations compare ratios and not differences, so that small values count as much as large ones.
 *
 * @param logarithms for each state, whether a logarithm is taken of a formula that reads it
 */
record Ratios(boolean any, boolean anyLogarithm, boolean[] logarithms) {
    static Ratios of(ModelDefinition model) {
        Tape observed = model.equations().observed();
        List<Observation> observations = model.observations();
        IntStream asOption = IntStream.range(0, observations.size())
                .filter(index -> observations.get(index).comparison() == Observation.Comparison.LOG)
                .map(observed::result);
        IntStream asFormula = IntStream.range(0, observed.size())
                .filter(node ->
                        observed.operation(node) == Operation.LOG || observed.operation(node) == Operation.LOG10);
        boolean[] read = observed.neededBy(IntStream.concat(asOption, asFormula).toArray());
        boolean[] logarithms = new boolean[model.states().size()];
        boolean anyLogarithm = false;
        for (int node = 0; node < read.length; node++) {
            if (read[node] && observed.isLoad(node, Port.STATE)) {
                logarithms[observed.index(node)] = true;
                anyLogarithm = true;
            }
        }
        boolean relative = observations.stream().anyMatch(one -> one.comparison() == Observation.Comparison.RELATIVE);
        return new Ratios(anyLogarithm || relative, anyLogarithm, logarithms);
    }
}
