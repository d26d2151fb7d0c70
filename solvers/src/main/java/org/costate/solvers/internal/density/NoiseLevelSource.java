package org.costate.solvers.internal.density;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.core.Parameter;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.PenaltyTerm;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.estimation.internal.objective.SeriesRows;

/** Adds one last parameter to a problem: the {@code sd} that all series share for which the model gives none. */
public final class NoiseLevelSource extends ForwardingSource {
    private static final String NAME = "noise_sd";

    private final Formulation problem;
    private final int[] unstated;
    private final List<Parameter> parameters;

    private NoiseLevelSource(Formulation problem, int[] unstated, double level) {
        super(problem.source());
        this.problem = problem;
        this.unstated = unstated;
        double[] values = problem.expand(problem.start());
        parameters = new ArrayList<>();
        super.parameters().forEach(parameter -> parameters.add(parameter.withStart(values[parameters.size()])));
        List<String> taken =
                new ArrayList<>(parameters.stream().map(Parameter::name).toList());
        super.reports(values).forEach(report -> taken.add(report.name()));
        String name = NAME;
        for (int number = 2; taken.contains(name); number++) {
            name = NAME + number;
        }
        parameters.add(Parameter.of(name, level).withLogScale());
    }

    /**
     * Returns a problem with the noise level as an unknown, which starts at the size of the residuals; or the problem itself
     * if it states every level. Least squares weighs a penalty against noise of size 1, so its weight is rescaled.
     */
    public static Formulation addedTo(Formulation problem) {
        List<SeriesRows> series = problem.series().stream()
                .filter(points -> points.series().level() == NoiseLevel.UNSTATED)
                .toList();
        if (series.isEmpty()) {
            return problem;
        }
        Residuals model = problem.source().newResiduals(problem.freePositions());
        model.evaluate(problem.expand(problem.start()), EvaluationOptions.DEFAULTS);
        double meanSquare = series.stream()
                .flatMapToDouble(points -> Arrays.stream(points.fittedPart(model.values())))
                .map(residual -> residual * residual)
                .average()
                .orElse(0);
        double variance = meanSquare > 0 && Double.isFinite(meanSquare) ? meanSquare : 1;
        int[] rows = series.stream()
                .flatMapToInt(points -> IntStream.range(points.first(), points.end()))
                .toArray();
        double factor = problem.isLikelihood() ? 1 : 1 / variance;
        return Formulation.of(new NoiseLevelSource(problem, rows, Math.sqrt(variance)))
                .withHoldout(problem.holdout())
                .withPenalties(problem.penalties().stream()
                        .map(term -> new PenaltyTerm(term.grid(), term.order(), term.weight() * factor, term.origin()))
                        .toList());
    }

    /** Tells whether one of a problem's unknowns is a level that was added to it. */
    public static boolean isLevel(Formulation problem, int unknown) {
        return problem.source() instanceof NoiseLevelSource source
                && problem.freePositions()[unknown] == source.level();
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    private int level() {
        return parameters.size() - 1;
    }

    @Override
    public int[] initiallyFree() {
        return IntStream.concat(Arrays.stream(problem.freePositions()), IntStream.of(level()))
                .toArray();
    }

    @Override
    public String experimentOf(int parameter) {
        return parameter == level() ? "" : super.experimentOf(parameter);
    }

    @Override
    public List<FittedSeries> series() {
        return super.series().stream()
                .map(one -> one.level() == NoiseLevel.UNSTATED ? one.withLevel(NoiseLevel.FITTED) : one)
                .toList();
    }

    @Override
    public void requireNoiseLevels() {
        // Every series has one here.
    }

    @Override
    public List<ReportValue> reports(double[] point) {
        return super.reports(Arrays.copyOf(point, level())).stream()
                .map(report ->
                        new ReportValue(report.name(), report.value(), Arrays.copyOf(report.gradient(), point.length)))
                .toList();
    }

    @Override
    public Residuals newResiduals(int[] free) {
        Residuals inner =
                super.newResiduals(Arrays.stream(free).filter(k -> k < level()).toArray());
        return new LevelledResiduals(inner, unstated, level(), problem.noiseLevel() == NoiseLevel.FITTED);
    }
}
