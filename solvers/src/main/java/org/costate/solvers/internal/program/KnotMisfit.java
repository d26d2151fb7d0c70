package org.costate.solvers.internal.program;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.PointValues;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.ResidualSource.KnotGrid;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.solvers.internal.blackbox.Misfit;

/** Compares a program's outputs with the data by setting them as the knots of its model's functions. */
final class KnotMisfit implements Misfit {
    private final int[] knots;
    private final Residuals model;
    private final double[] point;
    private final double[] direction;

    KnotMisfit(ModelResidualSource bound, int[] free) {
        int experiments = bound.plans().size();
        int curves = bound.series().size() / experiments;
        // Series go by experiment and then by curve, and functions the other way round.
        knots = IntStream.range(0, bound.series().size())
                .flatMap(series -> {
                    KnotGrid grid = bound.functions().get(series % curves * experiments + series / curves);
                    return Arrays.stream(bound.series().get(series).data().times())
                            .mapToInt(time -> grid.firstUnknown() + nearest(grid.times(), time));
                })
                .toArray();
        model = bound.newResiduals(IntStream.concat(Arrays.stream(free), Arrays.stream(knots))
                .sorted()
                .distinct()
                .toArray());
        point = new double[bound.parameters().size()];
        direction = new double[point.length];
    }

    /** Instants that differ only by rounding share a knot. */
    private static int nearest(double[] times, double time) {
        int found = Arrays.binarySearch(times, time);
        int above = Math.min(found >= 0 ? found : -found - 1, times.length - 1);
        return above > 0 && time - times[above - 1] < times[above] - time ? above - 1 : above;
    }

    private double[] join(double[] parameters, double[] outputs, double[] all) {
        System.arraycopy(parameters, 0, all, 0, parameters.length);
        for (int i = 0; i < knots.length; i++) {
            all[knots[i]] = outputs[i];
        }
        return all;
    }

    @Override
    public PointValues rows() {
        return new PointValues(model.values(), model.predictions(), model.deviations(), new double[0], model.shapes());
    }

    @Override
    public void evaluate(double[] parameters, double[] outputs) {
        model.evaluate(join(parameters, outputs, point), EvaluationOptions.DEFAULTS);
    }

    @Override
    public void multiply(double[] parameterChange, double[] outputChange, double[] result, double[] scaleResult) {
        model.multiply(join(parameterChange, outputChange, direction), result, scaleResult);
    }
}
