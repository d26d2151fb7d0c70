package org.costate.core.internal.service;

import java.util.ServiceLoader;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.tape.internal.graph.Lazy;

/**
 * Makes problems and simulations. Their public types are in this module, and the work is done by the estimation module,
 * which stands on this one and is therefore found as a service.
 */
public interface Estimation {
    /** The implementation. The artifact that compiles models brings it, so whoever has a model has this too. */
    Lazy<Estimation> SERVICE = new Lazy<>(
            () -> ServiceLoader.load(Estimation.class, Estimation.class.getClassLoader())
                    .findFirst()
                    .orElseThrow(
                            () -> new IllegalStateException(
                                    "costate-estimation is not on the class path; add it, and keep META-INF/services when merging jars")));

    Problem problem(Model model, Dataset data, Stepping stepping);

    Simulation simulation(Model model, Dataset data, Stepping stepping);

    Simulation simulation(Model model, Dataset data, Stepping stepping, double[] times);
}
