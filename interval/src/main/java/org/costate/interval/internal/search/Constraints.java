package org.costate.interval.internal.search;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.interval.Interval;
import org.costate.interval.internal.flow.Warp;
import org.costate.interval.internal.problem.BoundedMeasurement;
import org.costate.interval.internal.problem.EnclosedExperiment;
import org.costate.interval.internal.problem.ParameterRanges;

/**
 * The measurements of all experiments in one sequence, and the quantities that they are to narrow.
 *
 * @param experimentOf the experiment of each reading
 * @param sides the sides of a box: the unknowns, and perhaps the uncertain constants after them
 * @param quantities the unknowns, and after them the uncertain constants
 * @param warps for each parameter slot, what its variable in Taylor models is linear in
 * @param outliers how many readings a solution may disagree with
 */
public record Constraints(
        List<EnclosedExperiment> experiments,
        List<BoundedMeasurement> readings,
        int[] experimentOf,
        BoxAxes sides,
        BoxAxes quantities,
        List<Warp> warps,
        int outliers) {
    /** Checks a problem, and gives its boxes a side for each unknown. */
    public static Constraints of(ModelDefinition model, List<Measurements> data, int outliers) {
        Interval[] ranges = ParameterRanges.of(model, slot -> true);
        int[] unknowns = ParameterRanges.unknowns(model);
        if (unknowns.length == 0) {
            throw model.text().error(0, "the model has no unknown. Declare one, as in \"parameter k in [0, 1]\".");
        }
        List<EnclosedExperiment> experiments = EnclosedExperiment.allOf(model, data, ranges);
        List<BoundedMeasurement> readings = experiments.stream()
                .flatMap(experiment -> experiment.readings().stream())
                .toList();
        if (outliers >= readings.size()) {
            throw new InputException(outliers + " outliers among " + readings.size()
                    + " measurements would leave none to agree with; allow fewer");
        }
        int[] experimentOf = IntStream.range(0, experiments.size())
                .flatMap(experiment ->
                        experiments.get(experiment).readings().stream().mapToInt(reading -> experiment))
                .toArray();
        Equations equations = model.equations();
        int[] read = ParameterRanges.varyingInRun(
                model, equations.rates(), equations.initialValues(), equations.observed(), equations.reports());
        int[] all = IntStream.concat(IntStream.of(unknowns), IntStream.of(read))
                .distinct()
                .toArray();
        List<Warp> warps = Warp.allOf(model, ranges);
        return new Constraints(
                experiments,
                readings,
                experimentOf,
                new BoxAxes(experiments, unknowns, warps),
                new BoxAxes(experiments, all, warps),
                warps,
                outliers);
    }

    /** Returns the same problem, in which boxes have sides for the uncertain constants too. */
    Constraints withAllSides() {
        return new Constraints(experiments, readings, experimentOf, quantities, quantities, warps, outliers);
    }

    public ModelDefinition model() {
        return experiments.get(0).model();
    }

    /** Returns the whole parameter port of an experiment, for a box. */
    public Interval[] parameters(int experiment, Interval[] box) {
        Interval[] parameters = experiments.get(experiment).parameters();
        sides.spread(experiment, box, parameters);
        return parameters;
    }
}
