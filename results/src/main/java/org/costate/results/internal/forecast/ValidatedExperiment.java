package org.costate.results.internal.forecast;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.Warning;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.table.Series;
import org.costate.results.Score;
import org.jspecify.annotations.Nullable;

/**
 * How a model fared on one experiment.
 *
 * @param departure its start, with the end of the warm-up and the initial values that this gave
 * @param series one for each observation
 */
public record ValidatedExperiment(Departure departure, List<Scored> series, List<Warning> warnings) {
    /**
     * One series. Arrays have a value for each measurement, those of the warm-up included.
     *
     * @param band of the free run; null if it has none
     */
    public record Scored(
            Series measured, double[] freeRun, @Nullable Band band, Score score) {}

    /** Returns the score of each series of some experiments, under the name that a fit would give it. */
    public static Map<String, Score> scores(List<ValidatedExperiment> experiments) {
        Map<String, Score> scores = new LinkedHashMap<>();
        for (ValidatedExperiment experiment : experiments) {
            experiment.series.forEach(
                    one -> scores.put(one.measured.name() + experiment.suffix(experiments), one.score));
        }
        return scores;
    }

    /** Returns the initial values that were estimated again, named in the same way. */
    public static Map<String, Double> initialValues(List<ValidatedExperiment> experiments) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (ValidatedExperiment experiment : experiments) {
            experiment
                    .departure
                    .estimates()
                    .forEach((name, value) -> values.put(name + experiment.suffix(experiments), value));
        }
        return values;
    }

    public static List<Warning> warnings(List<ValidatedExperiment> experiments) {
        return experiments.stream()
                .flatMap(experiment -> experiment.warnings.stream())
                .distinct()
                .toList();
    }

    /** Returns what tells its names from those of the others, if there are others. */
    public String suffix(List<ValidatedExperiment> all) {
        return all.size() > 1 ? "@" + departure.data().name() : "";
    }

    /** Tells whether a filter lets measurements correct the state. Otherwise every prediction is the free run. */
    public boolean isFiltered() {
        return departure.simulator().model().definition().has(Feature.PROCESS_NOISE);
    }

    /** Says in a sentence or two where the free run got its state. */
    public String start() {
        boolean carried = departure.isCarried();
        boolean warm =
                departure.warmedUp() >= departure.from() && !(carried && departure.warmedUp() == departure.from());
        String origin = carried ? "The state is carried over from the end of the fit's data." : "";
        if (!warm) {
            return carried ? origin : "The run starts from the model's initial values.";
        }
        String found =
                departure.estimates().isEmpty() ? "" : " It gives " + WarmUp.inWords(departure.estimates()) + ".";
        return (origin + " The warm-up, to " + departure.instant(departure.warmedUp()) + ", is "
                        + (isFiltered() ? "filtered for the state, and " : "") + "not scored." + found)
                .strip();
    }
}
