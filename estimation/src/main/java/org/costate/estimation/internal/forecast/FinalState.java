package org.costate.estimation.internal.forecast;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where one experiment of a fit ended: the time of its last measurement, and the states and inputs there, by name.
 *
 * @param date that time in ISO 8601, or null unless the data had dates
 */
public record FinalState(
        String experiment,
        double time,
        @Nullable String date,
        Map<String, Double> states,
        Map<String, Double> inputs) {}
