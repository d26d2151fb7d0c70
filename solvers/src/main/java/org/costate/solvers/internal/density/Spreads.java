package org.costate.solvers.internal.density;

import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;

/**
 * Finds the parameters that stand alone as the size or the shape of some noise, and so are positive whatever their bounds
 * say. Below 0 such a parameter would make the model fail, or as a process noise give the posterior a mirror image.
 */
final class Spreads {
    private Spreads() {}

    /** Returns their positions among a source's parameters. */
    static BitSet in(ResidualSource source) {
        BitSet found = new BitSet();
        ForwardingSource.find(source, ModelResidualSource.class).ifPresent(bound -> {
            ModelDefinition model = bound.plans().get(0).definition();
            Stream.concat(
                            Stream.of(
                                    model.equations().processNoise(),
                                    model.equations().initialSpreads()),
                            model.observations().stream()
                                    .flatMap(one -> Stream.of(
                                            one.deviation(), one.noise().shape())))
                    .filter(Objects::nonNull)
                    .forEach(tape -> addBare(tape, bound, found));
        });
        return found;
    }

    private static void addBare(Tape tape, ModelResidualSource bound, BitSet found) {
        int slots = bound.plans().get(0).definition().slots().size();
        for (int node : tape.results()) {
            if (tape.isLoad(node, Port.PARAMETER) && tape.index(node) < slots) {
                IntStream.range(0, bound.plans().size())
                        .map(experiment -> bound.layout().slots(experiment).parameterOf(tape.index(node)))
                        .filter(parameter -> parameter >= 0)
                        .forEach(found::set);
            }
        }
    }
}
