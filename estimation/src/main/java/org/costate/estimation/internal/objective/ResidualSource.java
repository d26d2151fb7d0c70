package org.costate.estimation.internal.objective;

import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.model.UnknownFunction;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.noise.NoiseDistribution;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.noise.PriorDensity;
import org.jspecify.annotations.Nullable;

/** A model and its data, as the maker of {@link Residuals}. Immutable and thread-safe. */
public interface ResidualSource {
    /** Returns the parameters, free or fixed, with their copies for each experiment, and then all knots. */
    List<Parameter> parameters();

    /** Returns the positions of the parameters that the model leaves free, ascending. */
    int[] initiallyFree();

    /** Returns the name of the experiment whose own copy a parameter is; empty for one that all share. */
    String experimentOf(int parameter);

    /** Returns the observed series. Their points, one series after the other, are the rows of the residuals. */
    List<FittedSeries> series();

    /** Refuses a series that has no {@code sd}, and must be weighed against a prior or against other noise. */
    default void requireNoiseLevels() {}

    /** Returns the unknown functions of time. */
    List<KnotGrid> functions();

    /** Returns the priors. One stays in the cost if a problem fixes its parameter, as a profile needs. */
    default List<ParameterPrior> priors() {
        return List.of();
    }

    /** Returns the positions of the scales, offsets and noise levels, which an {@link InnerProblem} can solve for. */
    default Map<Integer, InnerScale> innerParameters() {
        return Map.of();
    }

    /** Tells whether the Jacobian is exact and products with it are cheap, which they are not for a black box. */
    boolean hasAdjoint();

    /** Tells whether the model switches with its state, so that a cost is smooth only in pieces. */
    default boolean isPiecewise() {
        return false;
    }

    /** Tells whether a run of the model is a call of the user's own code, which must be waited for. */
    default boolean callsUserCode() {
        return false;
    }

    /** Returns how many runs an outside program has had, if the model is one. Each may take hours. */
    default OptionalLong programRuns() {
        return OptionalLong.empty();
    }

    /** Returns the reports at a point, with their gradients with respect to the parameters. */
    List<ReportValue> reports(double[] point);

    /** Returns what reading the model and the data had to say. */
    List<Warning> warnings();

    /** Returns a workspace for one thread, which takes derivatives for the parameters at these ascending positions. */
    Residuals newResiduals(int[] free);

    /**
     * An observed series of one experiment.
     *
     * @param name the column's name, followed by {@code @experiment} if there are several
     * @param experiment the position of its experiment
     * @param ordered whether the points follow each other in time; the rows of a regression need not
     * @param logarithmic whether logarithms are compared
     */
    record FittedSeries(
            String name,
            int experiment,
            Series data,
            @Nullable Calendar calendar,
            boolean ordered,
            boolean logarithmic,
            NoiseDistribution noise,
            NoiseLevel level) {
        public FittedSeries withLevel(NoiseLevel newLevel) {
            return new FittedSeries(name, experiment, data, calendar, ordered, logarithmic, noise, newLevel);
        }
    }

    /** An unknown function, whose value at {@code times[k]} is parameter number {@code firstUnknown + k}. */
    record KnotGrid(String name, double[] times, int firstUnknown, UnknownFunction declaration) {}

    /** The prior of the parameter at a position, with the logarithm of the probability that it has within the bounds. */
    record ParameterPrior(int parameter, PriorDensity density, double logMass) {}

    /** A report's value, which may be NaN, and its gradient. */
    record ReportValue(String name, double value, double[] gradient) {}
}
