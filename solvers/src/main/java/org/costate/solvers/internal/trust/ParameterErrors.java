package org.costate.solvers.internal.trust;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The errors of a fit's unknowns, in the form that carries over to anything derived from them. Each vector has an entry for
 * each name, in natural units.
 *
 * @param factor the columns of F, where FFᵀ is the covariance; an unknown at its bound counts as exact
 * @param unseen the moves that the data does not see, each about as large as the unknowns themselves
 * @param quantile the half-width of a 95% interval, in standard errors
 * @param noiseScale what the stated noise is multiplied by, which for a model that states none is the residuals' size
 */
public record ParameterErrors(
        List<String> names, List<double[]> factor, List<double[]> unseen, double quantile, double noiseScale) {
    /** Returns those of parameters that are exact, with noise as it is stated. */
    public static ParameterErrors none() {
        return new ParameterErrors(List.of(), List.of(), List.of(), Distributions.NORMAL_95, 1);
    }

    /** Returns those of other names, given the present one for each. A name that has none at present is exact. */
    public ParameterErrors select(List<String> newNames, UnaryOperator<String> present) {
        int[] rows = newNames.stream().map(present).mapToInt(names::indexOf).toArray();
        UnaryOperator<List<double[]>> select = vectors -> vectors.stream()
                .map(vector -> Arrays.stream(rows)
                        .mapToDouble(row -> row < 0 ? 0 : vector[row])
                        .toArray())
                .filter(vector -> Arrays.stream(vector).anyMatch(entry -> entry != 0))
                .toList();
        return new ParameterErrors(newNames, select.apply(factor), select.apply(unseen), quantile, noiseScale);
    }
}
