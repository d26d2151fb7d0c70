package org.costate.core.internal.model;

import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of a measurement about the model's value. Its width is the {@link Observation#deviation}.
 *
 * @param shape one result, which may read all that the width may: Student's degrees of freedom, or the size of the
 *     negative binomial; null for the other kinds
 */
public record NoiseModel(Kind kind, @Nullable Tape shape) {
    public static final NoiseModel NORMAL = new NoiseModel(Kind.NORMAL, null);

    public boolean isCount() {
        return kind == Kind.POISSON || kind == Kind.NEGATIVE_BINOMIAL;
    }

    /** The families. The last two are for counts, and have no width. */
    public enum Kind {
        NORMAL,
        LAPLACE,
        STUDENT,
        POISSON,
        NEGATIVE_BINOMIAL
    }
}
