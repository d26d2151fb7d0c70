package org.costate.core;

import java.util.List;
import java.util.Map;

/** A compiled model. Get one from {@code Formulas.compile}; do not implement this interface. */
public interface Model {
    /** Returns the parameters to be estimated, unknown initial values included. */
    List<Parameter> parameters();

    /** Returns the names of the states. */
    List<String> states();

    /** Returns the names of the measured series that drive the model. */
    List<String> inputs();

    /** Returns the names of the columns that the model is compared with. */
    List<String> observed();

    /** Returns the names of the quantities derived from the parameters. */
    List<String> reports();

    /** Returns what looked doubtful in the text, such as a parameter that nothing uses. */
    List<Warning> warnings();

    /** Returns the text that the model was compiled from. */
    String text();

    /**
     * Returns this model with other numbers: starts of parameters, constants, or initial values such as {@code x(0)}.
     * The name of an array stands for all its elements, and {@code weight@A} for a constant in the experiment A.
     *
     * @throws InputException if a name is none of these, or a start lies outside its bounds
     */
    Model withValues(Map<String, Double> values);

    /** Returns this model with one other number; see {@link #withValues}. */
    default Model withValue(String name, double value) {
        return withValues(Map.of(name, value));
    }

    /** Returns this model with a parameter, or all elements of an array, held at the start and no longer estimated. */
    Model withFixed(String name);
}
