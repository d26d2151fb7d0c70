package org.costate.estimation.internal.experiment;

import java.util.List;
import org.costate.core.Simulation;

/** The instant at which an event or a dose has acted in a simulation. */
public record Occurrence(double time, boolean isDose) {
    /** Returns those of a simulation in order, or none if there were more than a chart could tell apart. */
    public static List<Occurrence> in(Simulation simulation) {
        return simulation instanceof SimulatedSeries own ? own.occurrences() : List.of();
    }
}
