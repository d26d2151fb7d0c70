package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.costate.core.internal.table.Series;
import org.costate.ode.internal.scan.ScanInputs;
import org.costate.ode.internal.scan.ScanKernels;

/** All that a {@link ScannedRun} needs of one experiment. Immutable. */
record ScanPlan(ScanInputs inputs, List<Column> columns) {
    /**
     * The points of one observed series, in the order of their rows.
     *
     * @param weights the reciprocal of what each difference is divided by
     */
    record Column(int output, int firstRow, int[] stops, double[] targets, double[] weights) {}

    /** Returns the plan, if the model is small and linear, its residuals are plain differences, and the run fits in memory. */
    static Optional<ScanPlan> of(Course course, Points points, long memoryBudget) {
        boolean plain = points.arePlain();
        return course.method()
                .linearSystem()
                .filter(system ->
                        plain && !course.grid().isEndless() && !course.method().takesLogarithms())
                .flatMap(system -> ScanKernels.of(course.method().dynamics(), system))
                .filter(kernels -> (long) Double.BYTES
                                * kernels.trailWidth()
                                * course.grid().size()
                        <= memoryBudget)
                .flatMap(kernels -> ScanInputs.of(kernels, course.newContext()))
                .map(inputs -> new ScanPlan(inputs, columns(course, points)));
    }

    private static List<Column> columns(Course course, Points points) {
        List<Column> columns = new ArrayList<>();
        int row = points.firstRow;
        for (Series series : course.data().observed()) {
            columns.add(new Column(
                    columns.size(),
                    row,
                    course.grid().stopsAt(series.times()),
                    series.values(),
                    new double[series.size()]));
            row += series.size();
        }
        for (int point = 0; point < points.count(); point++) {
            Column column = columns.get(points.observations[point]);
            column.weights()[points.rows[point] - column.firstRow()] = 1 / points.scales[point];
        }
        return columns;
    }
}
