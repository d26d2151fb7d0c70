package org.costate.results;

import java.util.List;
import java.util.Locale;
import org.costate.core.Dataset;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.results.internal.forecast.Bands;
import org.costate.results.internal.forecast.Calibration;
import org.costate.results.internal.forecast.SimulatedExperiment;
import org.costate.results.internal.page.Page;
import org.costate.results.internal.page.SimulationPage;

/** A simulation with its 95% bands. {@link SavedFit#forecast} gives that of a fit. Immutable; arrays are new. */
public final class Forecast {
    private final Model model;
    private final SimulatedExperiment run;

    /** Where a forecast starts. */
    public enum Start {
        /**
         * At the end of the fit's data if the new data goes on from there, or lacks a measurement that the model would start
         * from. Otherwise as the model says, with unknown initial values estimated again where they no longer hold.
         */
        AUTO,

        /** At the end of the fit's data. */
        END,

        /** At the model's own initial values, as they were fitted. */
        MODEL;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Forecast(Calibration calibration, Start start, Dataset data, double[] times) {
        this(calibration, start, data, times, Bands::ifPossible);
    }

    Forecast(Calibration calibration, Start start, Dataset data, double[] times, Bands.Source bands) {
        if (data.experiments().size() != 1) {
            throw new InputException(
                    "the data holds " + data.experiments().size() + " experiments; forecast each of its experiments()");
        }
        double[] instants = times.clone();
        Stepping stepping = calibration.stepping();
        model = calibration.model();
        run = SimulatedExperiment.of(
                calibration.departures(data, start).get(0),
                simulator -> instants.length == 0 ? simulator.run(stepping) : simulator.run(stepping, instants),
                bands);
    }

    /** Does as {@link SavedFit#forecast}, for a model whose values count as exact, so that its noise alone makes the bands. */
    public static Forecast of(Model model, Dataset data, double... times) {
        return new Forecast(Calibration.of(model), Start.AUTO, data, times);
    }

    /** Returns the values of t, which dated data counts from its own first row. */
    public double[] times() {
        return run.simulation().times();
    }

    /** Returns those instants in ISO 8601; none unless the data has dates. */
    public List<String> dates() {
        return run.dates();
    }

    /** Returns the names of the series, as {@link org.costate.core.Simulation#names} does. */
    public List<String> names() {
        return run.simulation().names();
    }

    /** Returns the expected values of a state or an observed formula. */
    public double[] series(String name) {
        return run.simulation().series(name);
    }

    /** Returns the lower edge of a series' pointwise band. It is NaN if there is none, and the warning {@code no-band} says why. */
    public double[] lower(String name) {
        return run.band(name).lower().clone();
    }

    /** Returns the upper edge. The band of an observed series is one for its measurements, with their noise. */
    public double[] upper(String name) {
        return run.band(name).upper().clone();
    }

    /** Returns where the forecast started, and what else the user should know. */
    public List<Warning> warnings() {
        return run.warnings();
    }

    Page page() {
        return SimulationPage.of(model, List.of(run));
    }

    Model model() {
        return model;
    }
}
