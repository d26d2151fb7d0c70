package org.costate.interval;

import java.util.List;
import java.util.Map;
import org.costate.interval.internal.search.ExaminedComponents;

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
    /** Creates a result. It has reports and a witness only if its components are those of a search. */
    public Inversion {
        components = ExaminedComponents.of(components);
    }

    /**
     * Returns bounds on the values that each report takes on the set, where it is defined. One that differs between
     * experiments is listed for each, as {@code name@experiment}.
     */
    public Box reports() {
        return ExaminedComponents.of(components).reports();
    }

    /**
     * Returns a point that is proved to agree with the data: the unknowns, and the uncertain constants that matter. It is
     * empty if none was found.
     */
    public Map<String, Double> witness() {
        return ExaminedComponents.of(components).witness();
    }

    /** Tells whether some point is proved to agree, for some values of the uncertain constants and of the inputs' errors. */
    public boolean proved() {
        return !witness().isEmpty() || !paving.inner().isEmpty();
    }
}
