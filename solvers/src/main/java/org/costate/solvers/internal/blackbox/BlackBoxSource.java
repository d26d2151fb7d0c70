package org.costate.solvers.internal.blackbox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.experiment.PointValues;
import org.costate.estimation.internal.noise.GaussianNoise;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.Vectors;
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
    private final FunctionPredictor calls;
    private final Options options;
    private final double[] measured;

    public BlackBoxSource(
            List<Parameter> parameters,
            List<Curve> curves,
            Function<double[], BlackBoxPrediction> function,
            Options options) {
        this.parameters = parameters;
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
        calls = new FunctionPredictor(parameters, function, measured.length, options.concurrent(), options.accuracy());
    }

    private static void requireDistinct(List<String> names, String what) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (!seen.add(name)) {
                throw new InputException("two " + what + " are named " + name + "; give each its own name");
            }
        }
    }

    /** Runs a search. If it is one of a function, and no part of another, what the function gave before is forgotten. */
    public static <T> T during(Formulation problem, Supplier<T> search) {
        return problem.source() instanceof BlackBoxSource box && !problem.isSingleStart()
                ? box.calls.during(search)
                : search.get();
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
        return new DifferencedResiduals(calls, new PlainMisfit(new PointValues(measured.length)), free);
    }

    /** Each output less its measurement, over a known number. */
    private final class PlainMisfit implements Misfit {
        private final PointValues rows;

        PlainMisfit(PointValues rows) {
            this.rows = rows;
            Arrays.setAll(rows.deviations(), i -> options.relative() && measured[i] != 0 ? Math.abs(measured[i]) : 1);
        }

        @Override
        public PointValues rows() {
            return rows;
        }

        @Override
        public void evaluate(double[] point, double[] outputs) {
            Vectors.copy(outputs, rows.predictions());
            Arrays.setAll(rows.residuals(), i -> (outputs[i] - measured[i]) / rows.deviations()[i]);
        }

        @Override
        public void multiply(double[] direction, double[] outputChange, double[] result, double[] scaleResult) {
            for (int i = 0; i < measured.length; i++) {
                result[i] = outputChange[i] / rows.deviations()[i];
            }
        }
    }
}
