package org.costate.results.internal.page;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.Simulation;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.solvers.Fit;

/**
 * The fitted model between the measurements of one experiment. Straight lines through a dozen points would misdraw it.
 *
 * @param x ascending values of t, or of a regression's one input; those of the measurements are among them
 */
record DenseRun(double[] x, Simulation simulation) {
    private static final int MOST_MEASURED = 200;
    private static final int POINTS = 400;

    /** A drawing is not worth a long wait, as after a stiff model was fitted with a fixed step. */
    private static final long PATIENCE_NANOSECONDS = 5_000_000_000L;

    /** Returns the run, unless it is not needed or cannot be had. */
    static Optional<DenseRun> of(Fit fit, ExperimentPlan plan) {
        Measurements data = plan.data();
        boolean curve =
                data.rowTimes() == null || data.inputs().size() == (Binding.needsTime(plan.definition()) ? 0 : 1);
        if (!curve
                || data.rests()
                || (data.instants().length > MOST_MEASURED
                        && plan.definition().events().isEmpty()
                        && plan.definition().doses().isEmpty())
                || !plan.definition().functions().isEmpty()
                || fit.status().isInterrupted()) {
            return Optional.empty();
        }
        double[] x = refine(Abscissa.of(plan.model(), data, data.instants()).x());
        long start = System.nanoTime();
        try {
            CompiledModel model = CompiledModel.of(
                    plan.model().withValues(Formulation.behind(fit.problem()).valuesIn(data.name())));
            Simulator simulator = new Simulator(
                    model,
                    data.rowTimes() == null ? data : rows(data, x),
                    () -> System.nanoTime() - start > PATIENCE_NANOSECONDS);
            Simulation simulation = data.rowTimes() == null
                    ? simulator.run(Stepping.defaults(), x)
                    : simulator.run(Stepping.defaults());
            return simulation.times().length == x.length ? Optional.of(new DenseRun(x, simulation)) : Optional.empty();
        } catch (InputException | ModelFailureException undefinedInBetween) {
            return Optional.empty();
        }
    }

    /** Cuts each gap evenly, into more parts the wider it is. */
    private static double[] refine(double[] known) {
        DoubleStream.Builder refined = DoubleStream.builder();
        for (int i = 0; i < known.length; i++) {
            double gap = known[Math.min(i + 1, known.length - 1)] - known[i];
            double parts = Math.ceil(POINTS * Math.max(1.0 / known.length, gap / (known[known.length - 1] - known[0])));
            refined.add(known[i]);
            for (int part = 1; gap > 0 && part < parts; part++) {
                refined.add(known[i] + gap * part / parts);
            }
        }
        return refined.build().sorted().distinct().toArray();
    }

    /** Returns the data of a regression with one row for each x. */
    private static Measurements rows(Measurements data, double[] x) {
        double[] positions = IntStream.range(0, x.length).asDoubleStream().toArray();
        List<Series> inputs = data.inputs().stream()
                .map(input -> new Series(input.name(), input.header(), input.file(), positions, x, new int[x.length]))
                .toList();
        return new Measurements(
                data.name(),
                inputs,
                data.observed(),
                0,
                x.length - 1.0,
                data.firsts(),
                x,
                data.calendar(),
                List.of(),
                positions,
                Double.POSITIVE_INFINITY,
                data.regimen(),
                data.conditions());
    }

    /**
     * Returns the curve of an observed column, if it passes through the values that the fit had at these places. It does
     * not where a coarse scheme was fitted, and the chart must show what was fitted.
     */
    Optional<double[]> curve(String column, double[] places, double[] fitted) {
        double[] curve = simulation.series(Simulator.nameOf(column, simulation));
        double tolerance = 1e-3
                * (Arrays.stream(fitted).max().orElse(0)
                        - Arrays.stream(fitted).min().orElse(0));
        boolean agrees = IntStream.range(0, places.length).allMatch(point -> {
            int at = Arrays.binarySearch(x, places[point]);
            return at >= 0 && Math.abs(curve[at] - fitted[point]) <= tolerance;
        });
        return agrees ? Optional.of(curve) : Optional.empty();
    }

    /** Returns values known at some ascending places at every x: linear between them, and NaN beyond. */
    double[] interpolate(double[] places, double[] values) {
        return Arrays.stream(x)
                .map(place -> {
                    int found = Arrays.binarySearch(places, place);
                    int next = -found - 1;
                    if (found >= 0 || next == 0 || next == places.length) {
                        return found >= 0 ? values[found] : Double.NaN;
                    }
                    double share = (place - places[next - 1]) / (places[next] - places[next - 1]);
                    return values[next - 1] + share * (values[next] - values[next - 1]);
                })
                .toArray();
    }
}
