package org.costate.estimation.internal.experiment;

import java.util.List;
import java.util.function.Supplier;
import org.costate.core.Scheme;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.RunSettings;
import org.costate.ode.internal.scan.ScanKernels;
import org.costate.ode.internal.scan.ScannedTrajectory;
import org.costate.tape.internal.graph.Lazy;

/**
 * Compares one experiment with a small linear model, by generated loops. Whatever does not come out finite is done again
 * by a {@link SteppedRun}, which knows harmless infinities and names the formula behind the others.
 */
final class ScannedRun implements ExperimentRun {
    private final List<ScanPlan.Column> series;
    private final Context context;
    private final ScannedTrajectory trajectory;
    private final PointValues rows;
    private final Supplier<ExperimentRun> stepped;
    private final int states;
    private final int outputs;
    private final int width;
    private final double[] coordinates;

    /** Whether the stepped run holds the last evaluation. */
    private boolean handedOver;

    private RunSettings settings = RunSettings.defaults();

    ScannedRun(ExperimentPlan plan, Points points, ScanPlan scan, PointValues rows, Supplier<ExperimentRun> stepped) {
        this.rows = rows;
        this.stepped = new Lazy<>(stepped);
        series = scan.columns();
        context = plan.newContext();
        trajectory = new ScannedTrajectory(
                scan.inputs(), context, ModelFormulas.of(plan.model()).initialValues());
        ScanKernels kernels = scan.inputs().kernels();
        states = kernels.states();
        outputs = kernels.outputs();
        width = kernels.trailWidth();
        coordinates = new double[context.coordinateCount()];
        for (int point = 0; point < points.count(); point++) {
            rows.deviations()[points.rows[point]] = points.scales[point];
        }
    }

    @Override
    public Scheme scheme() {
        return Scheme.EXACT;
    }

    @Override
    public void evaluate(double[] newCoordinates, RunSettings newSettings) {
        settings = newSettings;
        System.arraycopy(newCoordinates, 0, coordinates, 0, coordinates.length);
        context.setCoordinates(coordinates, settings);
        settings.work().countSteps(context.grid().size() - 1);
        handedOver = false;
        boolean finite = trajectory.run();
        for (int i = 0; finite && i < series.size(); i++) {
            finite = compare(series.get(i));
        }
        if (!finite) {
            handOver();
        }
    }

    private ExperimentRun handOver() {
        if (!handedOver) {
            stepped.get().evaluate(coordinates, settings);
            handedOver = true;
        }
        return stepped.get();
    }

    private boolean compare(ScanPlan.Column column) {
        double[] trail = trajectory.trail();
        double[] predictions = rows.predictions();
        double[] residuals = rows.residuals();
        int[] stops = column.stops();
        double[] targets = column.targets();
        double[] weights = column.weights();
        int offset = states + column.output();
        int row = column.firstRow();
        for (int i = 0; i < stops.length; i++) {
            double value = trail[stops[i] * width + offset];
            double residual = (value - targets[i]) * weights[i];
            if (!Double.isFinite(residual)) {
                return false;
            }
            predictions[row + i] = value;
            residuals[row + i] = residual;
        }
        return true;
    }

    @Override
    public void tangent(Directions directions, double[][] columns, double[][] scaleColumns) {
        boolean finite = !handedOver;
        if (finite) {
            trajectory.beginTangents(directions);
        }
        for (int direction = 0; finite && direction < directions.count(); direction++) {
            finite = trajectory.tangent(directions, direction);
            for (int i = 0; finite && i < series.size(); i++) {
                finite = deliver(series.get(i), columns[direction]);
            }
        }
        if (!finite) {
            handOver().tangent(directions, columns, scaleColumns);
        }
    }

    private boolean deliver(ScanPlan.Column column, double[] target) {
        double[] tangents = trajectory.outputTangents();
        int[] stops = column.stops();
        double[] weights = column.weights();
        int offset = column.output();
        int row = column.firstRow();
        for (int i = 0; i < stops.length; i++) {
            double tangent = tangents[stops[i] * outputs + offset];
            if (!Double.isFinite(tangent)) {
                return false;
            }
            target[row + i] = tangent * weights[i];
        }
        return true;
    }

    @Override
    public void adjoint(double[] weights, double[] scaleWeights, double[] gradient) {
        for (int i = 0; i < series.size(); i++) {
            gather(series.get(i), weights);
        }
        if (handedOver || !trajectory.adjoint(gradient)) {
            handOver().adjoint(weights, scaleWeights, gradient);
        }
    }

    /** Replicates follow each other, and a stop with no point keeps the weight zero. */
    private void gather(ScanPlan.Column column, double[] rowWeights) {
        double[] trail = trajectory.trail();
        int[] stops = column.stops();
        double[] weights = column.weights();
        int offset = states + outputs + column.output();
        int row = column.firstRow();
        for (int i = 0, previous = -1; i < stops.length; previous = stops[i++]) {
            int cell = stops[i] * width + offset;
            double weight = rowWeights[row + i] * weights[i];
            trail[cell] = stops[i] == previous ? trail[cell] + weight : weight;
        }
    }
}
