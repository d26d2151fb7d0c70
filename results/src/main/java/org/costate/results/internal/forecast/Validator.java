package org.costate.results.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Parameter;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.table.Censoring;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.Simulator;
import org.costate.estimation.internal.kalman.EndState;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.kalman.Lookahead;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.results.Score;

/** Scores a model, with its parameters held, on the measurements of one experiment that follow its warm-up. */
final class Validator {
    static final String OVERLAP = "fitted-data";
    static final String NOISE_UNKNOWN = "noise-unknown";

    /**
     * Errors follow each other in time, so a right band may well cover less than 95% of one stretch. In {@code BandCoverageTable}
     * it seldom falls below this.
     */
    private static final double POOR_COVERAGE = 0.7;

    private final Departure departure;
    private final Stepping stepping;
    private final ResidualSource source;
    private final ExperimentPlan plan;

    Validator(Departure departure, Stepping stepping) {
        this.departure = departure;
        this.stepping = stepping;
        source = departure.comparedUntil(Double.POSITIVE_INFINITY, stepping);
        plan = ForwardingSource.find(source, ModelResidualSource.class)
                .orElseThrow()
                .plans()
                .get(0);
    }

    /** Returns the scores, with those of predicting this far ahead unless that is 0. */
    ValidatedExperiment score(double horizon) {
        if (!plan.data()
                .measuredWithin(departure.warmedUp(), Double.POSITIVE_INFINITY)
                .hasMeasurements()) {
            throw new InputException(
                    "no measurement of " + Excerpts.quote(plan.data().name())
                            + " follows the warm-up; give more data, or a smaller " + Setting.WARM_UP);
        }
        Residuals residuals = source.newResiduals(new int[0]);
        residuals.evaluate(
                source.parameters().stream().mapToDouble(Parameter::start).toArray(), EvaluationOptions.DEFAULTS);
        int[] stops = plan.data().observed().stream()
                .flatMapToInt(series -> Arrays.stream(plan.stopsOf(series)))
                .sorted()
                .distinct()
                .toArray();
        SimulatedExperiment free =
                SimulatedExperiment.of(afterWarmUp(), simulator -> simulator.run(plan, stops), Bands::ifPossible);
        double[][] ahead = horizon > 0 && source instanceof KalmanSource filter ? Lookahead.of(filter, horizon) : null;
        List<ValidatedExperiment.Scored> scored = new ArrayList<>();
        int first = 0;
        for (Series series : plan.data().observed()) {
            double[] oneStep = Arrays.copyOfRange(residuals.predictions(), first, first + series.size());
            int[] rows = Arrays.stream(plan.stopsOf(series))
                    .map(stop -> Arrays.binarySearch(stops, stop))
                    .toArray();
            scored.add(score(
                    scored.size(),
                    free,
                    rows,
                    oneStep,
                    ahead != null ? ahead[scored.size()] : horizon > 0 ? oneStep : new double[0]));
            first += series.size();
        }
        List<Warning> warnings = new ArrayList<>(free.warnings());
        // Where the band is put to the test, doubts about it are idle.
        warnings.removeIf(warning -> List.of(Continuation.CARRIED, Bands.TOO_NARROW, TrialRuns.NONLINEAR)
                .contains(warning.code()));
        scored.forEach(one -> onCoverage(one).ifPresent(warnings::add));
        return new ValidatedExperiment(departure, scored, warnings);
    }

    /** A filter sees the warm-up, and the free run goes on from its estimate. */
    private Departure afterWarmUp() {
        Departure onPlan = departure.with(new Simulator(plan.model(), plan.data(), () -> false));
        if (!(source instanceof KalmanSource)
                || !plan.data()
                        .measuredWithin(Double.NEGATIVE_INFINITY, departure.warmedUp())
                        .hasMeasurements()) {
            return onPlan;
        }
        EndState state = departure.stateAt(departure.warmedUp(), stepping);
        return onPlan.resetAt(state.data().end(), state.doses(), FinalState.of(state, 0, null, null));
    }

    private ValidatedExperiment.Scored score(
            int index, SimulatedExperiment free, int[] rows, double[] oneStep, double[] ahead) {
        Series series = plan.data().observed().get(index);
        String name = Simulator.nameOf(series.name(), free.simulation());

        // Without a filter the residuals are those of the free run, and they know the inputs that a row has for itself.
        double[] run =
                source instanceof KalmanSource ? at(rows, free.simulation().series(name)) : oneStep;
        boolean knowsNoise = departure.facts().fitted()
                || Spread.statesNoise(plan.definition().observations().get(index));
        Band whole = knowsNoise
                        && series.ownInputs().values().stream()
                                .flatMapToDouble(Arrays::stream)
                                .allMatch(Double::isNaN)
                ? free.bands().byName().get(name)
                : null;
        Band band = whole == null ? null : new Band(at(rows, whole.lower()), at(rows, whole.upper()));
        int[] points = IntStream.range(0, series.size())
                .filter(i -> series.times()[i] > departure.warmedUp())
                .toArray();
        double coverage = band == null
                ? Double.NaN
                : IntStream.of(points)
                        .filter(i -> series.censoringOf(i) == Censoring.NONE)
                        .map(i -> band.holds(i, series.values()[i]) ? 1 : 0)
                        .average()
                        .orElse(Double.NaN);
        int[] tried = IntStream.of(points)
                .filter(i -> i < ahead.length && !Double.isNaN(ahead[i]))
                .toArray();
        Score score = new Score(
                points.length,
                rootMeanSquare(misses(series, run, points)),
                misses(series, run, points).average().orElse(Double.NaN),
                rootMeanSquare(misses(series, oneStep, points)),
                rootMeanSquare(misses(series, ahead, tried)),
                coverage);
        return new ValidatedExperiment.Scored(series, run, band, score);
    }

    private static double[] at(int[] rows, double[] values) {
        return IntStream.of(rows).mapToDouble(row -> values[row]).toArray();
    }

    private static DoubleStream misses(Series series, double[] predicted, int[] points) {
        return IntStream.of(points).mapToDouble(i -> series.censoringOf(i).miss(predicted[i] - series.values()[i]));
    }

    private static double rootMeanSquare(DoubleStream errors) {
        return Math.sqrt(errors.map(error -> error * error).average().orElse(Double.NaN));
    }

    private Optional<Warning> onCoverage(ValidatedExperiment.Scored series) {
        double coverage = series.score().coverage95();
        return coverage < POOR_COVERAGE
                ? Optional.of(
                        new Warning(
                                "poor-coverage",
                                "the 95% band holds only " + Math.round(100 * coverage)
                                        + "% of the measurements of "
                                        + series.measured().name() + " in "
                                        + Excerpts.quote(plan.data().name())
                                        + ", so the model's errors are larger than it says; add what it lacks, or give it `noise`"))
                : Optional.empty();
    }
}
