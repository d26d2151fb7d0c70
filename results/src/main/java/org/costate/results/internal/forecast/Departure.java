package org.costate.results.internal.forecast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.InputException;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.text.Numbers;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.binding.Calendar;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.Resets;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.kalman.EndState;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.kalman.Scatter;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.solvers.internal.trust.ParameterErrors;
import org.jspecify.annotations.Nullable;

/**
 * How the run through one experiment starts, and how well that start is known.
 *
 * @param from the first instant to show; the run begins earlier if it goes through a {@link RunHistory}
 * @param offset what is added to the data's t to get the fit's
 * @param warmedUp the measurements up to this instant have gone into the start, or are to
 * @param errors by the names of the model's parameters; null if no band can be had, and then {@code obstacle} says why
 * @param estimates the initial values that were estimated again
 */
public record Departure(
        Simulator simulator,
        FitFacts facts,
        double from,
        double offset,
        double warmedUp,
        @Nullable ParameterErrors errors,
        String obstacle,
        Map<String, Double> estimates) {
    public Measurements data() {
        return simulator.data();
    }

    /** Tells whether it goes on from the end of a fit. */
    public boolean isCarried() {
        return has(Continuation.CARRIED);
    }

    boolean has(String code) {
        return data().warnings().stream().anyMatch(warning -> warning.code().equals(code));
    }

    public Departure with(Simulator other) {
        return new Departure(other, facts, from, offset, warmedUp, errors, obstacle, estimates);
    }

    /** Adds a warning about the start. Such warnings come first. */
    Departure noting(String code, String message) {
        Measurements data = data().withFirstWarning(new Warning(code, message));
        return with(new Simulator(simulator.model(), data, simulator.stop(), simulator.shown(), simulator.resets()));
    }

    Departure withoutBand(String reason) {
        return errors == null ? this : new Departure(simulator, facts, from, offset, warmedUp, null, reason, estimates);
    }

    /** Returns it with a warm-up that takes this share of the measurements after those that it has seen. */
    Departure warmingUp(double share) {
        double[] times = data().observed().stream()
                .flatMapToDouble(series -> Arrays.stream(series.times()))
                .filter(time -> time > warmedUp && Double.isFinite(time))
                .sorted()
                .toArray();
        int count = (int) Math.round(share * times.length);
        return new Departure(
                simulator, facts, from, offset, count == 0 ? warmedUp : times[count - 1], errors, obstacle, estimates);
    }

    /** Returns the comparison of the model with the measurements up to an instant, through a filter if it has noise. */
    ResidualSource comparedUntil(double until, Stepping stepping) {
        return KalmanSource.around(ModelResidualSource.of(
                simulator.model(), List.of(data().measuredWithin(Double.NEGATIVE_INFINITY, until)), stepping));
    }

    /** Returns the state at the last measurement up to an instant. */
    EndState stateAt(double until, Stepping stepping) {
        return FinalState.endStates(Formulation.of(comparedUntil(until, stepping)), errors != null).stream()
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "only a model with states, and a measurement at a finite time, has a state to update; leave out "
                                + Setting.RECENT));
    }

    /** Returns it with the state put, at an instant and after so many of its doses, where an estimate says. */
    Departure resetAt(double time, int doses, FinalState estimate) {
        Map<String, Double> values = new HashMap<>(estimate.states());
        estimate.covariance()
                .forEach((first, row) ->
                        row.forEach((second, value) -> values.put(Scatter.covariance(first, second), value)));
        Departure reset =
                with(simulator.resetting(Resets.once(time, doses, values, estimate.slopes(), simulator.model())));
        return estimate.slopes().isEmpty() ? reset.withoutBand(Continuation.NO_SLOPES) : reset;
    }

    /** Returns the instant for a sentence. */
    String instant(double time) {
        Calendar calendar = data().calendar();
        return calendar == null ? "t = " + Numbers.exact(time) : calendar.format(time);
    }
}
