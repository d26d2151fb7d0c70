package org.costate.estimation.internal.experiment;

import java.util.stream.IntStream;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.NoiseModel;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.ParameterSlot;
import org.costate.tape.internal.graph.Port;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/** The two positive numbers that an {@code observe} statement may give its noise, each by a formula. */
enum NoiseParameter {
    SCALE,
    SHAPE;

    @Nullable
    Tape of(Observation observation) {
        return this == SCALE ? observation.deviation() : observation.noise().shape();
    }

    /** Returns what the model's text calls it. */
    String nameIn(Observation observation) {
        NoiseModel.Kind kind = observation.noise().kind();
        if (this == SCALE) {
            return kind == NoiseModel.Kind.NORMAL ? "sd" : "scale";
        }
        return kind == NoiseModel.Kind.STUDENT ? "number of degrees of freedom" : "size";
    }

    /** Tells whether the unknowns move it, directly or through the run. */
    boolean isFitted(Observation observation, ModelDefinition model) {
        Tape tape = of(observation);
        return tape != null
                && (model.readsRun(tape)
                        || IntStream.of(tape.elementsRead(Port.PARAMETER))
                                .anyMatch(element -> element < model.slots().size()
                                        && model.slots().get(element).role() == ParameterSlot.Role.UNKNOWN));
    }
}
