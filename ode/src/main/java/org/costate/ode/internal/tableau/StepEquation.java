package org.costate.ode.internal.tableau;

import java.util.List;

/**
 * One linear equation of a Runge-Kutta step: a vector is a weighted sum of others.
 *
 * @param known the terms whose vectors have been computed before
 * @param implicit the terms whose vectors are found only by solving the stage that this equation belongs to
 */
public record StepEquation(StepVector target, List<Term> known, List<Term> implicit, Packed packed) {
    public StepEquation(StepVector target, List<Term> known, List<Term> implicit) {
        this(
                target,
                known,
                implicit,
                new Packed(
                        known.stream().mapToDouble(Term::weight).toArray(),
                        known.stream().map(Term::factor).toArray(Factor[]::new),
                        known.stream().mapToInt(term -> term.vector().number()).toArray()));
    }

    /** The known terms in plain arrays, with each vector by its number. Going through objects costs a tenth of a step. */
    public record Packed(double[] weights, Factor[] factors, int[] vectors) {}

    /** A vector times a weight and a factor. */
    public record Term(double weight, Factor factor, StepVector vector) {}

    /** What multiplies a term besides its weight. */
    public enum Factor {
        ONE,
        /** The step's length h. */
        LENGTH,
        /** The tangent of h. Among tangents, the vector of such a term is a value, by the product rule. */
        LENGTH_TANGENT
    }
}
