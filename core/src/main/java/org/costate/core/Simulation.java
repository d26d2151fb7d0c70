package org.costate.core;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.core.internal.service.Estimation;

/**
 * A model run at its starting values: the states and the observed formulas at a series of instants. Do not implement
 * this interface.
 */
public interface Simulation {
    /** Simulates one experiment at the instants of its data, with the default stepping. */
    static Simulation of(Model model, Dataset data) {
        return of(model, data, Stepping.defaults());
    }

    /**
     * Simulates one experiment at the instants of its observed series, or else of its inputs.
     *
     * @throws InputException if the data does not suit the model
     * @throws ModelFailureException if the model cannot be run that far
     */
    static Simulation of(Model model, Dataset data, Stepping stepping) {
        return Estimation.SERVICE.get().simulation(model, data, stepping);
    }

    /**
     * Simulates at these ascending values of t, none before the initial instant. The last may be infinite, for the
     * model's rest. The data may be empty.
     */
    static Simulation of(Model model, Dataset data, Stepping stepping, double... times) {
        return Estimation.SERVICE.get().simulation(model, data, stepping, times.clone());
    }

    /** Returns the values of t. */
    double[] times();

    /**
     * Returns the names of the states, then those of the observed columns. A column that has the name of a state is
     * left out if it is that state, and is otherwise called {@code observed name}.
     */
    List<String> names();

    /** Returns the values of a state or an observed formula. Where such a formula is undefined they are NaN. */
    double[] series(String name);

    /**
     * Returns the derivatives of a series with respect to each parameter that is not fixed, by that parameter's name. They
     * are exact for the steps taken. The first call computes them all, which costs about one run for each parameter.
     *
     * @throws ModelFailureException if they do not exist, as at a rest from which the least change leads away
     */
    default Map<String, double[]> sensitivities(String name) {
        throw new UnsupportedOperationException("this simulation does not come from Simulation.of");
    }

    /** Returns the scheme that was used; empty for a model with no state. */
    Optional<Scheme> scheme();

    /** Returns the work of the run. */
    default StepCounts counts() {
        throw new UnsupportedOperationException("this simulation does not come from Simulation.of");
    }

    /** Returns what reading the model and the data had to say. */
    List<Warning> warnings();
}
