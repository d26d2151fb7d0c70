package org.costate.thermal.internal;

import java.util.Map;
import java.util.Set;
import org.costate.thermal.Initial;

/**
 * What the user chose, of all that shapes a network's model.
 *
 * @param units the unit given for a column or for t
 * @param held the inputs that keep their value between samples
 * @param omitted the optional columns to leave out
 * @param values starts, constants and initial values
 */
public record ModelChoices(
        Initial initial,
        boolean stochastic,
        boolean aperture,
        Map<String, String> units,
        Set<String> held,
        Set<String> omitted,
        Map<String, Double> values) {
    public ModelChoices withModel(Initial newInitial, boolean newStochastic, boolean newAperture) {
        return new ModelChoices(newInitial, newStochastic, newAperture, units, held, omitted, values);
    }

    public ModelChoices withColumns(Map<String, String> newUnits, Set<String> newHeld, Set<String> newOmitted) {
        return new ModelChoices(initial, stochastic, aperture, newUnits, newHeld, newOmitted, values);
    }

    public ModelChoices withValues(Map<String, Double> newValues) {
        return new ModelChoices(initial, stochastic, aperture, units, held, omitted, newValues);
    }
}
