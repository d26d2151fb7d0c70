package org.costate.bench.petab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.SteadyStart;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.SlotMap;

/** Writes what the peer needs of a problem: {@code model.c}, and {@code data.txt} as {@code problem.hpp} reads it. */
public final class PeerFiles {
    private PeerFiles() {}

    /** Takes pairs of a YAML file and the folder to write to. A problem that the peer cannot take gets no files. */
    public static void main(String[] arguments) throws IOException {
        for (int i = 0; i < arguments.length; i += 2) {
            try {
                write(TimedProblem.read(Path.of(arguments[i])), Path.of(arguments[i + 1]));
            } catch (InputException refusal) {
                System.err.println("left out: " + refusal.getMessage());
            }
        }
    }

    private static void write(TimedProblem problem, Path folder) throws IOException {
        ModelResidualSource source = (ModelResidualSource) problem.formulation().source();
        double[] parameters = problem.formulation().expand(problem.point());
        int[] free = problem.formulation().freePositions();
        List<double[]> lines = new ArrayList<>();
        lines.add(problem.scales());
        for (int experiment = 0; experiment < source.plans().size(); experiment++) {
            ExperimentPlan plan = source.plans().get(experiment);
            SlotMap slots = source.layout().slots(experiment);
            double[] port = plan.values(slots.coordinates(parameters));
            SteadyStart steady = plan.definition().steadyStart();
            List<double[]> points = points(plan);
            lines.add(new double[] {plan.data().start(), steady != null && steady.appliesTo(port) ? 1 : 0, points.size()
            });
            lines.add(port);
            lines.add(IntStream.range(0, plan.definition().slots().size())
                    .mapToDouble(slot -> Math.max(-1, Arrays.binarySearch(free, slots.parameterOf(slot))))
                    .toArray());
            lines.addAll(points);
        }
        Files.writeString(
                folder.resolve("model.c"), PeerSource.of(source.plans().get(0).model()));
        Files.write(
                folder.resolve("data.txt"), lines.stream().map(PeerFiles::line).toList());
    }

    private static String line(double[] numbers) {
        return Arrays.stream(numbers).mapToObj(Double::toString).collect(Collectors.joining(","));
    }

    /** Returns a line for each measurement, in order of time. */
    private static List<double[]> points(ExperimentPlan plan) {
        ModelDefinition model = plan.definition();
        List<double[]> points = new ArrayList<>();
        for (int index = 0; index < model.observations().size(); index++) {
            Series series = plan.data().observed().get(index);
            boolean logarithmic = model.observations().get(index).comparison() == Observation.Comparison.LOG;
            for (int i = 0; i < series.size(); i++) {
                double[] point = new double[4 + model.inputs().size()];
                point[0] = index;
                point[1] = logarithmic ? Math.log(series.values()[i]) : 0;
                point[2] = series.times()[i];
                point[3] = series.values()[i];
                for (int input = 0; input < model.inputs().size(); input++) {
                    double[] own = series.ownInputs().get(input);
                    point[4 + input] = own != null && !Double.isNaN(own[i])
                            ? own[i]
                            : valueAt(plan.data().inputs().get(input), series.times()[i]);
                }
                points.add(point);
            }
        }
        points.sort(Comparator.comparingDouble(point -> point[2]));
        return points;
    }

    /** An input of a PEtab problem is a cell of the measurement table, so it is needed only at its own instants. */
    private static double valueAt(Series input, double time) {
        int found = Arrays.binarySearch(input.times(), time);
        return input.values()[found >= 0 ? found : Math.max(0, -found - 2)];
    }
}
