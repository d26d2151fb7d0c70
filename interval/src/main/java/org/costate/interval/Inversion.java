package org.costate.interval;

import java.util.List;

/**
 * The parameter values that agree with the data.
 *
 * @param outcome how the search ended
 * @param message why it ended, for people; if nothing agrees, which measurement ruled out the most
 * @param paving the whole set
 * @param components the parts of the paving that do not touch, the largest first. Two that both have inner boxes prove
 *     that the data does not single out one solution.
 * @param tested how many boxes were tested
 */
public record Inversion(Outcome outcome, String message, Paving paving, List<Paving> components, long tested) {
    /** Creates a result. */
    public Inversion {
        components = List.copyOf(components);
    }
}
