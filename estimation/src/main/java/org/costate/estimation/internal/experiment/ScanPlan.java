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
    static Optional<ScanPlan> of(ExperimentPlan plan, Points points, long memoryBudget) {
        boolean plain = points.arePlain();
        return plan.method()
                .linearSystem()
                .filter(system ->
                        plain && !plan.grid().isEndless() && !plan.method().takesLogarithms())
                .flatMap(system -> ScanKernels.of(plan.method().dynamics(), system))
                .filter(kernels ->
                        (long) Double.BYTES * kernels.trailWidth() * plan.grid().size() <= memoryBudget)
                .flatMap(kernels -> ScanInputs.of(kernels, plan.newContext()))
                .map(inputs -> new ScanPlan(inputs, columns(plan, points)));
    }

    private static List<Column> columns(ExperimentPlan plan, Points points) {
        List<Column> columns = new ArrayList<>();
        int row = points.firstRow;
        for (Series series : plan.data().observed()) {
            columns.add(new Column(
                    columns.size(),
                    row,
                    plan.grid().stopsAt(series.times()),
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
