package org.costate.results.internal.page;

import org.costate.core.Simulation;
import org.costate.estimation.internal.binding.Measurements;

/** One experiment's simulation, with the data that drove it. */
public record SimulatedExperiment(String name, Measurements data, Simulation simulation) {}
