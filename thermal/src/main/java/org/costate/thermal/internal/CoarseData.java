package org.costate.thermal.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.core.Dataset;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.core.internal.model.Interpolation;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.ExperimentPlan;

/**
 * Long, dense data as means over blocks of time, on which many starts are cheap. A linear model that links the series
 * also links their moving means, so its parameters change little.
 */
final class CoarseData {
    /** About how many blocks the data is cut into. */
    private static final int BLOCKS = 1500;

    /** A block costs as the square of the unknowns, so a network with more than these gets a third as many. */
    private static final int MANY_UNKNOWNS = 30;

    /** In s. Longer blocks would hide the indoor air's own time constant. */
    private static final double LONGEST_BLOCK = 3600;

    private static final int FEWEST_ROWS_IN_BLOCK = 2;

    /** Three weeks of hours, which show a filter every node of a house. */
    private static final int FIRST_BLOCKS = 500;

    private static final int FIRST_BLOCKS_OF_EACH = 100;

    private CoarseData() {}

    /** Returns the coarse form of a problem, unless it would be little smaller. */
    static Optional<Problem> of(Problem problem, BuildingSource source) {
        List<ExperimentPlan> plans = source.simulation().plans();
        double block = block(problem, source);
        return instants(plans) > FEWEST_ROWS_IN_BLOCK * span(plans) / block
                ? Optional.of(means(problem, plans, block, 1))
                : Optional.empty();
    }

    /** Returns the beginning of each experiment, in blocks if the data is dense, unless that would be most of the data. */
    static Optional<Problem> beginning(Problem problem, BuildingSource source) {
        List<ExperimentPlan> plans = source.simulation().plans();
        double block = Math.max(block(problem, source), step(plans));
        double share = Math.max(FIRST_BLOCKS, FIRST_BLOCKS_OF_EACH * plans.size()) * block / span(plans);
        return share < 0.5 ? Optional.of(means(problem, plans, block, share)) : Optional.empty();
    }

    /** Returns the first share of each experiment, with its rows as they are if they are evenly spaced. */
    static Problem firstRows(Problem problem, BuildingSource source, double share) {
        List<ExperimentPlan> plans = source.simulation().plans();
        return means(problem, plans, step(plans), share);
    }

    private static double step(List<ExperimentPlan> plans) {
        return span(plans) / (instants(plans) - plans.size());
    }

    private static double span(List<ExperimentPlan> plans) {
        return plans.stream()
                .mapToDouble(plan -> plan.data().end() - plan.data().start())
                .sum();
    }

    private static int instants(List<ExperimentPlan> plans) {
        return plans.stream().mapToInt(plan -> plan.data().instants().length).sum();
    }

    private static double block(Problem problem, BuildingSource source) {
        int blocks = problem.unknowns().size() > MANY_UNKNOWNS ? BLOCKS / 3 : BLOCKS;
        return Math.min(span(source.simulation().plans()) / blocks, LONGEST_BLOCK / source.secondsPerUnit());
    }

    private static Problem means(Problem problem, List<ExperimentPlan> plans, double block, double share) {
        Map<String, Dataset> experiments = new LinkedHashMap<>();
        plans.forEach(plan -> experiments.put(plan.data().name(), means(plan, block, share)));
        Problem coarse = Problem.of(plans.get(0).model(), Dataset.ofExperiments(experiments))
                .withHoldout(problem.holdout());
        for (Parameter unknown : coarse.unknowns()) {
            Double held = problem.fixed().get(unknown.name());
            coarse = held == null ? coarse : coarse.withFixed(unknown.name(), held);
        }
        return coarse;
    }

    private static Dataset means(ExperimentPlan plan, double block, double share) {
        Measurements data = plan.data();
        double[] times = new double[1 + (int) Math.max(1, Math.round(share * (data.end() - data.start()) / block))];
        Arrays.setAll(times, k -> data.start() + k * block);
        Map<String, double[]> columns = new LinkedHashMap<>(Map.of(ColumnUnits.TIME, times));
        for (int input = 0; input < data.inputs().size(); input++) {
            boolean held = plan.definition().inputs().get(input).interpolation() == Interpolation.HOLD;
            columns.put(
                    data.inputs().get(input).name(),
                    means(data.inputs().get(input), times, held ? 0 : block / 2, block, true));
        }
        data.observed().forEach(series -> columns.put(series.name(), means(series, times, block / 2, block, false)));
        return Dataset.of(columns);
    }

    /** A block with no sample is missing, or for an input, which must cover the run, takes the sample before it. */
    private static double[] means(Series series, double[] times, double lead, double block, boolean input) {
        double[] means = new double[times.length];
        for (int k = 0, sample = 0; k < times.length; k++) {
            double sum = 0;
            int count = 0;
            for (; sample < series.size() && series.times()[sample] < times[k] - lead + block; sample++) {
                sum += series.values()[sample];
                count++;
            }
            means[k] = count == 0 && input ? series.values()[Math.max(0, sample - 1)] : sum / count;
        }
        return means;
    }
}
