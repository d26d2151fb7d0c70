package org.costate.results.internal.forecast;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.kalman.EndState;
import org.costate.solvers.internal.trust.ParameterErrors;
import org.jspecify.annotations.Nullable;

/**
 * Where one experiment of a fit ended: the time of its last measurement, and the states and inputs there, by name. A fit from
 * the first release has no more than that.
 *
 * @param date that time in ISO 8601, or null unless the data had dates
 * @param step the time between the last two instants; NaN if it is not known
 * @param covariance of the filter's error at known parameters; empty for a model without noise
 * @param slopes the derivative of each state for each parameter; empty if they are not known
 * @param history null unless the model remembers more than its state
 * @param errors null unless later measurements have moved this state: then those of this experiment's parameters
 */
public record FinalState(
        String experiment,
        double time,
        @Nullable String date,
        double step,
        Map<String, Double> states,
        Map<String, Double> inputs,
        Map<String, Map<String, Double>> covariance,
        Map<String, Map<String, Double>> slopes,
        @Nullable FitBeginning beginning,
        @Nullable RunHistory history,
        @Nullable ParameterErrors errors) {
    /** Returns the end of each experiment of a fitted problem. */
    public static List<FinalState> of(Problem fitted, boolean withSlopes) {
        return endStates(fitted, withSlopes).stream()
                .map(end -> of(end, 0, FitBeginning.of(end.data(), 0, Map.of()), null))
                .toList();
    }

    /** Returns them with their slopes, if those exist. */
    static List<EndState> endStates(Problem fitted, boolean withSlopes) {
        try {
            return EndState.of(fitted, withSlopes);
        } catch (ModelFailureException failure) {
            if (!withSlopes) {
                throw failure;
            }
            return EndState.of(fitted, false);
        }
    }

    /** Puts an end on the fit's clock, which is ahead of its data's by an offset. */
    static FinalState of(
            EndState end, double offset, @Nullable FitBeginning beginning, @Nullable ParameterErrors errors) {
        Measurements data = end.data();
        Calendar calendar = data.calendar();
        return new FinalState(
                data.name(),
                data.end() + offset,
                calendar == null ? null : calendar.format(data.end()),
                data.end()
                        - Arrays.stream(data.instants())
                                .filter(time -> time < data.end())
                                .max()
                                .orElse(data.start()),
                end.states(),
                end.inputs(),
                end.covariance(),
                end.slopes(),
                beginning,
                RunHistory.of(end, offset).orElse(null),
                errors);
    }

    /** Returns this end as a value of some data's t, or NaN if their clocks cannot be compared. */
    double timeIn(Measurements data) {
        Calendar calendar = data.calendar();
        if (date == null || calendar == null) {
            return calendar == null && (date == null || data.instants().length == 0) ? time : Double.NaN;
        }
        try {
            Instant instant = calendar.zone() == null
                    ? LocalDateTime.parse(date).toInstant(ZoneOffset.UTC)
                    : OffsetDateTime.parse(date).toInstant();
            return Duration.between(calendar.origin(), instant).toMillis() / (1000 * calendar.secondsPerUnit());
        } catch (DateTimeParseException oneHasNoZone) {
            return Double.NaN;
        }
    }

    /** Returns its instant for a sentence. */
    String instant() {
        return date == null ? "t = " + Numbers.exact(time) : date;
    }
}
