package org.costate.core;

import java.util.List;
import java.util.Map;
import org.costate.core.internal.service.Estimation;

/**
 * A model, its data, and the cost that measures their distance. Solvers take it, and so can an optimizer of your own.
 * Do not implement this interface.
 *
 * <p>Unknowns have the names that results show: {@code k}, {@code A[1,2]}, {@code x(0)}, {@code k@A} for the copy in
 * experiment A, {@code a[3]} for a knot of a function. Where a method takes a name, {@code k}, {@code A} or {@code a}
 * stands for all its copies, elements or knots.
 */
public interface Problem {
    /**
     * Returns the problem of fitting a model to a dataset, with {@link Stepping#defaults}.
     *
     * @throws InputException if the data lacks what the model needs
     */
    static Problem of(Model model, Dataset dataset) {
        return of(model, dataset, Stepping.defaults());
    }

    /** Returns the problem with other options of time stepping. */
    static Problem of(Model model, Dataset dataset, Stepping stepping) {
        return Estimation.SERVICE.get().problem(model, dataset, stepping);
    }

    /** Returns the unknowns, in the order that points and gradients have. */
    List<Parameter> unknowns();

    /** Returns the values that are held fixed, by name. */
    Map<String, Double> fixed();

    /** Returns the number of measurements that are fitted. */
    int points();

    /** Returns the loss. */
    Loss loss();

    /** Returns the fraction of the data that is held out; 0 by default. */
    double holdout();

    /** Returns the start of each unknown. */
    double[] start();

    /**
     * Returns the position of an unknown in a point.
     *
     * @throws InputException if no unknown has this name
     */
    int indexOf(String name);

    /**
     * Returns this problem with other starts.
     *
     * @throws InputException if a name is unknown, or a start lies outside its bounds
     */
    Problem withStarts(Map<String, Double> starts);

    /** Returns this problem with one other start. */
    default Problem withStart(String name, double value) {
        return withStarts(Map.of(name, value));
    }

    /** Returns this problem with an unknown held at its start. */
    Problem withFixed(String name);

    /** Returns this problem with an unknown held at a value within its bounds. */
    default Problem withFixed(String name, double value) {
        return withStart(name, value).withFixed(name);
    }

    /** Returns this problem under another loss. */
    Problem withLoss(Loss loss);

    /** Returns this problem with the last fraction of each experiment kept out of the cost, to test predictions on. */
    Problem withHoldout(double fraction);

    /**
     * Returns the cost: the loss of all residuals, plus penalties, plus Σ ln sd where an {@code sd} holds parameters. A
     * penalty whose weight is {@code auto} counts only in the problem that a fit returns, where the weight is chosen.
     *
     * @throws ModelFailureException if the model cannot be evaluated at this point
     * @throws InputException if the point has the wrong length or lies outside the bounds
     */
    double cost(double[] point);

    /** Runs the model at a point, and returns the cost and its derivatives there. It fails as {@link #cost} does. */
    Linearization linearize(double[] point);
}
