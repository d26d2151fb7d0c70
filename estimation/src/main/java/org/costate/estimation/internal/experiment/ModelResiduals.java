package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.costate.core.Scheme;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Tasks;
import org.costate.estimation.internal.objective.Vectors;
import org.costate.ode.internal.dynamics.Directions;

/** The residuals of all experiments, for one thread. Each experiment takes tangents only for the unknowns it has. */
final class ModelResiduals implements Residuals {
    private static final long SMALLEST_SHARE_OF_MEMORY = 1 << 16;

    private final ModelResidualSource source;
    private final PointValues rows;
    private final List<ExperimentWorkspace> parts = new ArrayList<>();
    private final int[] free;
    private EvaluationOptions options = EvaluationOptions.DEFAULTS;
    private boolean slow;

    /**
     * One experiment.
     *
     * @param free its coordinates that are free parameters
     * @param unknowns which parameter each of those is
     * @param each one direction for each of them
     */
    private record ExperimentWorkspace(
            ExperimentRun run,
            int[] free,
            int[] unknowns,
            double[] coordinates,
            double[] gradient,
            Directions each,
            Directions single) {
        /** Returns the columns of its own parameters. */
        double[][] own(double[][] columns) {
            double[][] own = new double[unknowns.length][];
            for (int direction = 0; direction < own.length; direction++) {
                own[direction] = columns[unknowns[direction]];
            }
            return own;
        }
    }

    ModelResiduals(ModelResidualSource source, int[] free) {
        this.free = free;
        this.source = source;
        rows = new PointValues(source.points().stream().mapToInt(Points::count).sum());

        for (int experiment = 0; experiment < source.courses().size(); experiment++) {
            parts.add(part(experiment));
        }
    }

    private ExperimentWorkspace part(int experiment) {
        Course course = source.courses().get(experiment);
        int[] unknownOf = source.layout().unknownOf(experiment);
        int[] moving = source.layout().coordinatesOf(experiment, free);
        long budget = course.method().stepping().memoryBudget();
        long share = Math.max(budget / source.courses().size(), Math.min(budget, SMALLEST_SHARE_OF_MEMORY));
        return new ExperimentWorkspace(
                ExperimentRun.of(course, source.points().get(experiment), moving, rows, share),
                moving,
                Arrays.stream(moving).map(coordinate -> unknownOf[coordinate]).toArray(),
                source.layout().starts(experiment),
                new double[unknownOf.length],
                Directions.each(unknownOf.length, moving),
                Directions.single(unknownOf.length));
    }

    /** Experiments write rows of their own, so they can run at once where the last pass took long enough to gain by it. */
    private void forEachExperiment(IntConsumer work) {
        if (parts.size() == 1) {
            work.accept(0);
            return;
        }
        long began = System.nanoTime();
        (slow ? options.tasks() : Tasks.IN_TURN).forEach(parts.size(), experiment -> {
            options.watcher().run();
            work.accept(experiment);
        });
        slow = System.nanoTime() - began > Tasks.NANOSECONDS_WORTH_SPREADING;
    }

    @Override
    public void evaluate(double[] point, EvaluationOptions newOptions) {
        options = newOptions.withLooseTolerance(looseTolerance(newOptions));
        forEachExperiment(experiment -> {
            ExperimentWorkspace part = parts.get(experiment);
            part.run().evaluate(source.layout().place(experiment, point, part.coordinates()), options);
        });
    }

    @Override
    public double[] values() {
        return rows.residuals();
    }

    @Override
    public double[] predictions() {
        return rows.predictions();
    }

    @Override
    public double[] deviations() {
        return rows.deviations();
    }

    @Override
    public void jacobian(double[][] columns, double[][] scaleColumns) {
        for (int k : free) {
            Arrays.fill(columns[k], 0, parts.size() > 1 ? rows.count() : 0, 0);
            Arrays.fill(scaleColumns[k], 0);
        }
        forEachExperiment(experiment -> {
            ExperimentWorkspace part = parts.get(experiment);
            part.run().tangent(part.each(), part.own(columns), part.own(scaleColumns));
        });
    }

    @Override
    public void multiply(double[] direction, double[] result, double[] scaleResult) {
        Arrays.fill(scaleResult, 0);
        forEachExperiment(experiment -> {
            ExperimentWorkspace part = parts.get(experiment);
            for (int i = 0; i < part.free().length; i++) {
                part.single().move(part.free()[i], direction[part.unknowns()[i]]);
            }
            part.run().tangent(part.single(), new double[][] {result}, new double[][] {scaleResult});
        });
    }

    @Override
    public void multiplyTransposed(double[] weights, double[] scaleWeights, double[] result) {
        forEachExperiment(experiment -> {
            ExperimentWorkspace part = parts.get(experiment);
            part.run().adjoint(weights, scaleWeights, part.gradient());
        });
        // Summing in one order keeps the result the same on any number of threads.
        Arrays.fill(result, 0);
        for (ExperimentWorkspace part : parts) {
            for (int i = 0; i < part.free().length; i++) {
                double derivative = part.gradient()[part.free()[i]];
                result[part.unknowns()[i]] += Double.isFinite(derivative)
                        ? derivative
                        : byTangent(part, part.free()[i], weights, scaleWeights);
            }
        }
    }

    /**
     * An adjoint that met an infinite slope cannot tell whether anything moves there. The tangent can: it gives the
     * derivative if there is one, and otherwise names the formula.
     */
    private double byTangent(ExperimentWorkspace part, int coordinate, double[] weights, double[] scaleWeights) {
        double[][] column = {new double[rows.count()]};
        double[][] scaleColumn = {new double[scaleWeights.length]};
        part.run().tangent(Directions.each(part.coordinates().length, coordinate), column, scaleColumn);
        return Vectors.dot(column[0], weights) + Vectors.dot(scaleColumn[0], scaleWeights);
    }

    @Override
    public double accuracy(EvaluationOptions under) {
        return Math.max(looseTolerance(under), source.courses().get(0).method().accuracy());
    }

    /** Only an adaptive scheme can trade accuracy for time. */
    private double looseTolerance(EvaluationOptions asked) {
        Course first = source.courses().get(0);
        return first.method().isAdaptive() && !first.definition().states().isEmpty() ? asked.looseTolerance() : 0;
    }

    @Override
    public Optional<Scheme> scheme() {
        if (source.courses().get(0).definition().states().isEmpty()) {
            return Optional.empty();
        }
        return parts.stream().map(part -> part.run().scheme()).max(Comparator.naturalOrder());
    }
}
