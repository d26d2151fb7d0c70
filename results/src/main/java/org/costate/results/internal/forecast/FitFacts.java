package org.costate.results.internal.forecast;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.UnknownFunction;
import org.costate.core.internal.table.ColumnIndex;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Experiments;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.solvers.internal.trust.ParameterErrors;
import org.costate.thermal.internal.Unit;
import org.jspecify.annotations.Nullable;

/**
 * What a saved fit knows beside its values.
 *
 * @param errors null if it has none, and then {@code obstacle} says why
 * @param correlated whether its residuals were correlated in time, so that those errors are too small
 * @param atBound the parameters that have no error since they lie at a bound
 * @param units by the names of inputs and observed series
 * @param headers the column that each of those was read from
 * @param curves the unknown functions, by names that may end in {@code @experiment}
 * @param notes what an update of the ends had to say
 */
public record FitFacts(
        boolean fitted,
        List<FinalState> ends,
        @Nullable ParameterErrors errors,
        String obstacle,
        boolean correlated,
        List<String> atBound,
        Map<String, String> units,
        Map<String, String> headers,
        Map<String, UnknownFunction.Curve> curves,
        List<Warning> notes) {
    /** Those of a model that was not fitted, whose values count as exact. */
    public static final FitFacts NONE = new FitFacts(
            false, List.of(), ParameterErrors.none(), "", false, List.of(), Map.of(), Map.of(), Map.of(), List.of());

    public FitFacts withEnds(List<FinalState> newEnds, List<Warning> newNotes) {
        return new FitFacts(
                fitted, newEnds, errors, obstacle, correlated, atBound, units, headers, curves, List.copyOf(newNotes));
    }

    /** Returns the end of an experiment. That of a fit to a single one serves data of any name. */
    Optional<FinalState> endOf(String experiment) {
        return ends.stream()
                .filter(end -> ends.size() == 1 || end.experiment().equals(experiment))
                .findFirst();
    }

    /** Returns a model whose functions start as the saved ones, of the experiment that a suffix such as @A names. */
    public static CompiledModel withCurves(
            Map<String, UnknownFunction.Curve> curves, CompiledModel model, String suffix) {
        CompiledModel changed = model;
        for (Map.Entry<String, UnknownFunction.Curve> curve : curves.entrySet()) {
            String name = curve.getKey();
            if (name.endsWith(suffix)) {
                changed = changed.withCurve(
                        name.substring(0, name.length() - suffix.length()),
                        curve.getValue().times(),
                        curve.getValue().values());
            }
        }
        return changed;
    }

    /** Gives each name that finds no column by itself the one from which the fit read it, if an experiment has that. */
    Dataset withColumns(Dataset dataset, List<String> names) {
        Experiment experiment = Experiments.in(dataset).get(0);
        ColumnIndex index = new ColumnIndex(experiment.tables());
        Dataset chosen = dataset;
        for (String name : names) {
            String header = headers.get(name);
            if (header != null
                    && !experiment.columns().containsKey(name)
                    && index.chosen(name).isEmpty()
                    && index.find(header, 0).size() == 1) {
                chosen = chosen.withColumn(name, header);
            }
        }
        return chosen;
    }

    /** Refuses a column whose header states another unit than the fit's. */
    void requireUnitsOf(Measurements data) {
        Stream.concat(data.inputs().stream(), data.observed().stream())
                .forEach(series -> Optional.ofNullable(units.get(series.name()))
                        .flatMap(Unit::parse)
                        .ifPresent(unit -> unit.requireAsFitted(series)));
    }
}
