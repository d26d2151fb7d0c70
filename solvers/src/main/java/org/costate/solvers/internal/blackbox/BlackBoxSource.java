package org.costate.solvers.internal.blackbox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.noise.GaussianNoise;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.solvers.Curve;

/** A user's function and its measured curves, as a source of residuals. */
public final class BlackBoxSource implements ResidualSource {
    /**
     * How the function is called and compared.
     *
     * @param ordered whether neighbouring results belong to neighbouring abscissae
     */
    public record Options(boolean ordered, boolean relative, boolean concurrent, double accuracy) {
        public static Options usual(boolean ordered) {
            return new Options(ordered, false, false, Math.ulp(1.0));
        }
    }

    private final List<Parameter> parameters;
    private final List<FittedSeries> series = new ArrayList<>();
    private final Function<double[], double[]> predictor;
    private final Options options;
    private final double[] measured;

    public BlackBoxSource(
            List<Parameter> parameters, List<Curve> curves, Function<double[], double[]> predictor, Options options) {
        this.parameters = parameters;
        this.predictor = predictor;
        this.options = options;
        requireDistinct(parameters.stream().map(Parameter::name).toList(), "parameters");
        requireDistinct(curves.stream().map(Curve::name).toList(), "measured curves");
        for (Curve curve : curves) {
            double[] values = curve.values();
            if (!Arrays.stream(values).allMatch(Double::isFinite)) {
                throw new InputException("the measured curve " + curve.name()
                        + " holds a value that is not finite; leave that point out");
            }
            int[] lines = IntStream.rangeClosed(1, values.length).toArray();
            Series data = new Series(curve.name(), curve.name(), curve.name(), curve.abscissae(), values, lines);
            series.add(new FittedSeries(
                    curve.name(),
                    0,
                    data,
                    null,
                    options.ordered(),
                    false,
                    GaussianNoise.INSTANCE,
                    NoiseLevel.UNSTATED));
        }
        measured = curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.values()))
                .toArray();
    }

    private static void requireDistinct(List<String> names, String what) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!seen.add(name)) {
                throw new InputException("two " + what + " are named " + name + "; give each its own name");
            }
        }
    }

    /** Calls the function, and turns every way in which it can fail into a rejected point. */
    double[] predict(double[] point) {
        double[] predictions;
        try {
            predictions = options.concurrent() ? call(point) : callAlone(point);
        } catch (ModelFailureException failure) {
            throw failure;
        } catch (RuntimeException thrown) {
            throw new ModelFailureException("the black box threw " + thrown, thrown);
        }
        if (predictions.length != measured.length) {
            throw new InputException("the black box gave " + predictions.length + " residuals; it must give "
                    + measured.length + " at every point");
        }
        for (int i = 0; i < predictions.length; i++) {
            if (!Double.isFinite(predictions[i])) {
                throw new ModelFailureException("the black box gave " + predictions[i] + " for point " + (i + 1));
            }
        }
        return predictions;
    }

    /** Both copies are there because the function may write into its argument, and may reuse its result. */
    private double[] call(double[] point) {
        return predictor.apply(point.clone()).clone();
    }

    private double[] callAlone(double[] point) {
        synchronized (predictor) {
            return call(point);
        }
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public int[] initiallyFree() {
        return IntStream.range(0, parameters.size()).toArray();
    }

    @Override
    public String experimentOf(int parameter) {
        return "";
    }

    @Override
    public List<FittedSeries> series() {
        return series;
    }

    @Override
    public List<KnotGrid> functions() {
        return List.of();
    }

    @Override
    public boolean callsUserCode() {
        return true;
    }

    @Override
    public boolean hasAdjoint() {
        return false;
    }

    @Override
    public List<ReportValue> reports(double[] point) {
        return List.of();
    }

    @Override
    public List<Warning> warnings() {
        return List.of();
    }

    @Override
    public Residuals newResiduals(int[] free) {
        return new DifferencedResiduals(this, measured, options, free);
    }
}
