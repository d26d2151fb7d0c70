package org.costate.core.internal.model;

import java.util.function.UnaryOperator;
import org.costate.tape.internal.graph.Graph;
import org.costate.tape.internal.graph.Tape;

/**
 * A model's formulas as typed, with definitions inlined, and with the state equations solved for
 * their derivatives. {@link ModelDefinition} gives the layout of the ports.
 *
 * @param rates the derivative of each state
 * @param initialValues each state at the initial instant, from parameters alone
 * @param observed the formula of each observation, before any logarithm
 * @param reports each report, from parameters alone
 * @param ranges the lower and then the upper bound of each parameter slot as typed; it reads no port
 * @param processNoise the intensity of the white noise on each state's rate, or exactly zero
 * @param initialSpreads the standard deviation of each initial value, or exactly zero
 * @param initialCovariances those between the initial values, as the rows of the triangle below the diagonal. It has no
 *     results unless the model was rewritten to go on from a filter's estimate
 */
public record Equations(
        Tape rates,
        Tape initialValues,
        Tape observed,
        Tape reports,
        Tape ranges,
        Tape processNoise,
        Tape initialSpreads,
        Tape initialCovariances) {
    private static final Tape EMPTY = new Graph().tape();
    static final Equations NONE = new Equations(EMPTY, EMPTY, EMPTY, EMPTY, EMPTY, EMPTY, EMPTY);

    /** Creates the equations of a model whose initial values are independent. */
    public Equations(
            Tape rates,
            Tape initialValues,
            Tape observed,
            Tape reports,
            Tape ranges,
            Tape processNoise,
            Tape initialSpreads) {
        this(rates, initialValues, observed, reports, ranges, processNoise, initialSpreads, EMPTY);
    }

    public Equations withInitialValues(Tape values) {
        return new Equations(
                rates, values, observed, reports, ranges, processNoise, initialSpreads, initialCovariances);
    }

    public Equations withInitialErrors(Tape spreads, Tape covariances) {
        return new Equations(rates, initialValues, observed, reports, ranges, processNoise, spreads, covariances);
    }

    public Equations withRates(Tape formulas) {
        return new Equations(
                formulas, initialValues, observed, reports, ranges, processNoise, initialSpreads, initialCovariances);
    }

    public Equations withObserved(Tape formulas) {
        return new Equations(
                rates, initialValues, formulas, reports, ranges, processNoise, initialSpreads, initialCovariances);
    }

    Equations map(UnaryOperator<Tape> change) {
        return new Equations(
                change.apply(rates),
                change.apply(initialValues),
                change.apply(observed),
                change.apply(reports),
                ranges,
                change.apply(processNoise),
                change.apply(initialSpreads),
                initialCovariances);
    }
}
