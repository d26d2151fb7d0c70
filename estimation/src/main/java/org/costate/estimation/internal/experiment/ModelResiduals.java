package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.costate.core.Scheme;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Tasks;
import org.costate.ode.internal.dynamics.Blocks;
import org.costate.ode.internal.dynamics.Directions;
import org.jspecify.annotations.Nullable;

/** The residuals of all experiments, for one thread. Each experiment takes tangents only for the unknowns it has. */
final class ModelResiduals implements Residuals {
    private static final long SMALLEST_SHARE_OF_MEMORY = 1 << 16;

    private final ModelResidualSource source;
    private final Rows rows;
    private final List<Part> parts = new ArrayList<>();
    private final int rowCount;
    private @Nullable Tasks tasks;
    private boolean slow;
    private double looseTolerance;

    /**
     * One experiment.
     *
     * @param free its coordinates that are unknowns
     * @param unknowns which unknown each of those is
     * @param each one direction for each of them
     */
    private record Part(
            ExperimentRun run,
            int[] free,
            int[] unknowns,
            double[] coordinates,
            double[] gradient,
            Directions each,
            Directions single) {}

    ModelResiduals(ModelResidualSource source) {
        this.source = source;
        rows = new Rows(source.points().stream().mapToInt(Points::count).sum());
        rowCount = source.estimatesDeviations() ? 2 * rows.count() : rows.count();
        for (int experiment = 0; experiment < source.courses().size(); experiment++) {
            parts.add(part(experiment));
        }
    }

    private Part part(int experiment) {
        Course course = source.courses().get(experiment);
        int[] unknownOf = source.layout().unknownOf(experiment);
        int[] free = IntStream.range(0, unknownOf.length)
                .filter(coordinate -> unknownOf[coordinate] >= 0)
                .toArray();
        long budget = course.method().stepping().memoryBudget();
        long share = Math.max(budget / source.courses().size(), Math.min(budget, SMALLEST_SHARE_OF_MEMORY));
        return new Part(
                ExperimentRun.of(course, source.points().get(experiment), free, rows, share),
                free,
                Arrays.stream(free).map(coordinate -> unknownOf[coordinate]).toArray(),
                source.layout().starts(experiment),
                new double[unknownOf.length],
                Directions.each(unknownOf.length, free),
                Directions.single(unknownOf.length));
    }

    @Override
    public void relax(double tolerance) {
        Course first = source.courses().get(0);
        looseTolerance =
                first.method().isAdaptive() && !first.definition().states().isEmpty() ? tolerance : 0;
        parts.forEach(part -> part.run().relax(looseTolerance));
    }

    @Override
    public void watch(Runnable watcher) {
        parts.forEach(part -> part.run().watch(watcher));
    }

    @Override
    public void spread(Tasks others) {
        tasks = parts.size() > 1 ? others : null;
    }

    /** Experiments write rows of their own, so they can run at once where the last pass took long enough to gain by it. */
    private void forEachExperiment(IntConsumer work) {
        long began = tasks == null ? 0 : System.nanoTime();
        if (tasks != null && slow) {
            tasks.forEach(parts.size(), work);
        } else {
            for (int experiment = 0; experiment < parts.size(); experiment++) {
                work.accept(experiment);
            }
        }
        slow = tasks != null && System.nanoTime() - began > Tasks.NANOSECONDS_WORTH_SPREADING;
    }

    @Override
    public void evaluate(double[] point) {
        forEachExperiment(experiment -> {
            Part part = parts.get(experiment);
            part.run().evaluate(source.layout().place(experiment, point, part.coordinates()));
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
    public void jacobian(double[][] columns) {
        for (int j = 0;
                (parts.size() > 1 || rowCount > rows.count())
                        && j < source.unknowns().size();
                j++) {
            Arrays.fill(columns[j], 0, rowCount, 0);
        }
        forEachExperiment(experiment -> {
            Part part = parts.get(experiment);
            double[][] own = new double[part.unknowns().length][];
            for (int direction = 0; direction < own.length; direction++) {
                own[direction] = columns[part.unknowns()[direction]];
            }
            part.run().tangent(part.each(), own);
        });
    }

    @Override
    public void multiply(double[] direction, double[] result) {
        Arrays.fill(result, rows.count(), rowCount, 0);
        forEachExperiment(experiment -> {
            Part part = parts.get(experiment);
            for (int i = 0; i < part.free().length; i++) {
                part.single().move(part.free()[i], direction[part.unknowns()[i]]);
            }
            part.run().tangent(part.single(), new double[][] {result});
        });
    }

    @Override
    public void multiplyTransposed(double[] weights, double[] result) {
        forEachExperiment(experiment -> {
            Part part = parts.get(experiment);
            part.run().adjoint(weights, part.gradient());
        });
        // Summing in one order keeps the result the same on any number of threads.
        Arrays.fill(result, 0, source.unknowns().size(), 0);
        for (Part part : parts) {
            for (int i = 0; i < part.free().length; i++) {
                double derivative = part.gradient()[part.free()[i]];
                result[part.unknowns()[i]] +=
                        Double.isFinite(derivative) ? derivative : byTangent(part, part.free()[i], weights);
            }
        }
    }

    /**
     * An adjoint that met an infinite slope cannot tell whether anything moves there. The tangent can: it gives the
     * derivative if there is one, and otherwise names the formula.
     */
    private double byTangent(Part part, int coordinate, double[] weights) {
        double[] column = new double[rowCount];
        part.run().tangent(Directions.each(part.coordinates().length, coordinate), new double[][] {column});
        return Blocks.dot(weights, column, rowCount);
    }

    @Override
    public double accuracy() {
        return Math.max(looseTolerance, source.courses().get(0).method().accuracy());
    }

    @Override
    public Optional<Scheme> scheme() {
        if (source.courses().get(0).definition().states().isEmpty()) {
            return Optional.empty();
        }
        return parts.stream().map(part -> part.run().scheme()).max(Comparator.naturalOrder());
    }
}
