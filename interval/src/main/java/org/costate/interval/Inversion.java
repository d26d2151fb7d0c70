package org.costate.interval;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The parameter values that agree with the data.
 *
 * @param outcome how the search ended
 * @param message why it ended, for people; if nothing agrees, which measurement ruled out the most
 * @param paving the whole set
 * @param components the parts of the paving that do not touch, the largest first. Two that both have inner boxes prove
 *     that the data does not single out one solution.
 * @param tested how many boxes were tested
 * @param reports bounds on the values that each report takes on the set, where it is defined. One that differs between
 *     experiments is listed for each, as {@code name@experiment}.
 * @param witness a point that is proved to agree with the data: the unknowns, and the uncertain constants that matter.
 *     It is empty if none was found.
 */
public record Inversion(
        Outcome outcome,
        String message,
        Paving paving,
        List<Paving> components,
        long tested,
        Box reports,
        Map<String, Double> witness) {
    /** Creates a result. */
    public Inversion {
        components = List.copyOf(components);
        witness = Collections.unmodifiableMap(new LinkedHashMap<>(witness));
    }

    /** Creates a result with no report and no witness. */
    public Inversion(Outcome outcome, String message, Paving paving, List<Paving> components, long tested) {
        this(outcome, message, paving, components, tested, new Box(List.of(), List.of()), Map.of());
    }

    /** Tells whether some point is proved to agree, for some values of the uncertain constants and of the inputs' errors. */
    public boolean proved() {
        return !witness.isEmpty() || !paving.inner().isEmpty();
    }
}
