package org.costate.thermal;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.costate.core.InputException;
import org.costate.core.Stepping;
import org.costate.thermal.internal.ModelChoices;

/** How a network becomes a model of some data. Immutable. */
public final class ThermalOptions {
    private static final ThermalOptions DEFAULTS = new ThermalOptions(
            new ModelChoices(Initial.ESTIMATE, false, false, Map.of(), Set.of(), Set.of(), Map.of()),
            Set.of(),
            Stepping.defaults());

    private final ModelChoices choices;
    private final Set<String> fixed;
    private final Stepping stepping;

    private ThermalOptions(ModelChoices choices, Set<String> fixed, Stepping stepping) {
        this.choices = choices;
        this.fixed = fixed;
        this.stepping = stepping;
    }

    /** Returns a model with no process noise and estimated initial temperatures, in the units that the headers state. */
    public static ThermalOptions defaults() {
        return DEFAULTS;
    }

    /** Sets where unmeasured nodes start. */
    public ThermalOptions withInitial(Initial initial) {
        return with(choices.withModel(initial, choices.stochastic(), choices.aperture()));
    }

    /** Puts noise on every node and sensor, and fits by the likelihood of a Kalman filter. */
    public ThermalOptions withStochastic(boolean stochastic) {
        return with(choices.withModel(choices.initial(), stochastic, choices.aperture()));
    }

    /** Takes solar columns as irradiances, and estimates their aperture. A header such as {@code [W/m2]} does so too. */
    public ThermalOptions withAperture(boolean aperture) {
        return with(choices.withModel(choices.initial(), choices.stochastic(), aperture));
    }

    /** States the unit of one of the network's columns, or of {@code t}, whatever its header says: kW, degF, W/m2, h. */
    public ThermalOptions withUnit(String column, String unit) {
        return with(choices.withColumns(put(choices.units(), column, unit), choices.held(), choices.omitted()));
    }

    /** Lets an input keep its value until its next sample, as a mean over the coming interval does. */
    public ThermalOptions withHold(String column) {
        return with(choices.withColumns(choices.units(), add(choices.held(), column), choices.omitted()));
    }

    /** Leaves out an optional column of the network, even if the data has it. */
    public ThermalOptions without(String column) {
        return with(choices.withColumns(choices.units(), choices.held(), add(choices.omitted(), column)));
    }

    /** Sets a start, a constant, or an initial value such as {@code T_s(start)}. Derived bounds make room for it. */
    public ThermalOptions withValue(String name, double value) {
        if (!Double.isFinite(value)) {
            throw new InputException("the value given for " + name + " is " + value + "; give a finite number");
        }
        return with(choices.withValues(put(choices.values(), name, value)));
    }

    /** Holds a parameter at its start. */
    public ThermalOptions withFixed(String name) {
        return new ThermalOptions(choices, add(fixed, name), stepping);
    }

    /** Sets the time stepping, which is exact by default. */
    public ThermalOptions withStepping(Stepping newStepping) {
        return new ThermalOptions(choices, fixed, newStepping);
    }

    ModelChoices choices() {
        return choices;
    }

    Set<String> fixed() {
        return fixed;
    }

    Stepping stepping() {
        return stepping;
    }

    private ThermalOptions with(ModelChoices changed) {
        return new ThermalOptions(changed, fixed, stepping);
    }

    private static <T> Map<String, T> put(Map<String, T> map, String key, T value) {
        Map<String, T> copy = new TreeMap<>(map);
        copy.put(key, value);
        return Collections.unmodifiableMap(copy);
    }

    private static Set<String> add(Set<String> set, String element) {
        Set<String> copy = new TreeSet<>(set);
        copy.add(element);
        return Collections.unmodifiableSet(copy);
    }
}
