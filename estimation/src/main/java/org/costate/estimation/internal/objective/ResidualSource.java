package org.costate.estimation.internal.objective;

import java.util.List;
import java.util.Map;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.model.UnknownFunction;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Calendar;
import org.jspecify.annotations.Nullable;

/** A model and its data, as the maker of {@link Residuals}. Immutable and thread-safe. */
public interface ResidualSource {
    /** Returns the unknowns: the free parameters, with their copies for each experiment, and then all knots. */
    List<Parameter> unknowns();

    /** Returns the values that are held fixed, by name. */
    Map<String, Double> fixed();

    /** Returns the observed series. Their points, one series after the other, are the rows of the residuals. */
    List<FittedSeries> series();

    /** Returns the unknown functions of time. */
    List<KnotGrid> functions();

    /** Tells whether any s depends on the unknowns, which makes the fit one of maximum likelihood. */
    boolean estimatesDeviations();

    /** Tells whether the Jacobian is exact and products with it are cheap, which they are not for a black box. */
    boolean hasAdjoint();

    /** Returns the reports at a point, with their gradients with respect to the unknowns. */
    List<ReportValue> reports(double[] point);

    /** Returns what reading the model and the data had to say. */
    List<Warning> warnings();

    /** Returns a workspace for one thread. */
    Residuals newResiduals();

    /**
     * An observed series of one experiment.
     *
     * @param name the column's name, followed by {@code @experiment} if there are several
     * @param ordered whether the points follow each other in time; the rows of a regression need not
     * @param hasDeviation whether the model states an {@code sd}
     * @param logarithmic whether logarithms are compared
     */
    record FittedSeries(
            String name,
            Series data,
            @Nullable Calendar calendar,
            boolean ordered,
            boolean hasDeviation,
            boolean logarithmic) {}

    /** An unknown function, whose value at {@code times[k]} is unknown number {@code firstUnknown + k}. */
    record KnotGrid(String name, double[] times, int firstUnknown, UnknownFunction declaration) {}

    /** A report's value, which may be NaN, and its gradient. */
    record ReportValue(String name, double value, double[] gradient) {}
}
