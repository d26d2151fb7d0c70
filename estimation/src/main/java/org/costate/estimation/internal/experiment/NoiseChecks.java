package org.costate.estimation.internal.experiment;

import java.util.List;
import org.costate.core.InputException;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.NoiseModel;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.table.Censoring;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.noise.CountNoise;

/** Refuses measurements that their noise model cannot give, and a likelihood of which a part is not stated. */
final class NoiseChecks {
    private NoiseChecks() {}

    static void check(ModelDefinition model, List<Series> observed) {
        for (int index = 0; index < observed.size(); index++) {
            Observation observation = model.observations().get(index);
            Series series = observed.get(index);
            for (int i = 0; i < series.size(); i++) {
                checkCell(observation, series, i);
            }
        }
    }

    static void requireLevels(ModelDefinition model, List<Series> observed) {
        for (Observation observation : model.observations()) {
            if (observation.deviation() == null && !observation.noise().isCount()) {
                requireNoLikelihood(model, observation, observed);
            }
        }
    }

    private static void checkCell(Observation observation, Series series, int i) {
        double value = series.values()[i];
        Censoring censoring = series.censoringOf(i);
        String complaint = null;
        if (observation.comparison() == Observation.Comparison.LOG && value <= 0) {
            complaint = "has no logarithm; leave the cell empty, or drop `log` from its `observe`";
        } else if (observation.noise().isCount()
                && (censoring == Censoring.NONE
                        ? value < 0 || value != Math.rint(value)
                        : censoring.side() < 0 && CountNoise.lastBelow(value, censoring) < 0)) {
            complaint = "is no count; `"
                    + (observation.noise().kind() == NoiseModel.Kind.POISSON ? "poisson" : "negbinomial")
                    + "` takes whole numbers from 0 on, so correct the cell or leave it empty. For rates or means, give an"
                    + " `sd` instead";
        }
        if (complaint != null) {
            throw new InputException(series.place(i) + ": " + series.name() + " is " + censoring.sign()
                    + Numbers.exact(value) + ", which " + complaint);
        }
    }

    /** Least squares needs no size of the noise. Beside any other term, that size decides how much the series counts. */
    private static void requireNoLikelihood(ModelDefinition model, Observation unstated, List<Series> observed) {
        String rival = observed.stream()
                .filter(series -> series.firstCensored() >= 0)
                .map(series -> "the censored cell at " + series.place(series.firstCensored()))
                .findFirst()
                .orElse(
                        model.has(Feature.HEAVY_TAILS) || model.has(Feature.COUNTS)
                                ? "a series with other noise"
                                : model.slots().stream().anyMatch(Priors::counts) ? "a prior" : "");
        if (!rival.isEmpty()) {
            throw model.text()
                    .error(
                            unstated.line(),
                            "to weigh " + unstated.column() + " against " + rival + ", the size of its noise is needed;"
                                    + " add `: sd s` here, where s is a number or a parameter to estimate");
        }
    }
}
