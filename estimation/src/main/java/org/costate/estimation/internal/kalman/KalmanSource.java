package org.costate.estimation.internal.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.Supplier;
import org.costate.core.InputException;
import org.costate.core.ModelFailureException;
import org.costate.core.Problem;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ExperimentRun;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.experiment.PointValues;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Formulation;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.RunSettings;
import org.costate.tape.internal.graph.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * A model with process noise, bound to its data. Its residuals are the innovations of a Kalman filter: the {@link
 * LinearFilter} if the model's matrices are constant, and else the {@link MomentFilter}.
 */
public final class KalmanSource extends ForwardingSource {
    static final Backend BACKEND = Backend.claiming(
            "the Kalman filter",
            Feature.UNKNOWN_FUNCTIONS,
            Feature.PROCESS_NOISE,
            Feature.TIMED_EVENTS,
            Feature.CONDITIONAL_EVENTS,
            Feature.DOSES,
            Feature.CONDITIONS,
            Feature.STEADY_START,
            Feature.DELAYED_INPUTS,
            Feature.PREDICTED_DEVIATIONS,
            Feature.PRIORS);

    private final CompiledModel model;
    private final @Nullable StateSpace space;
    private final Supplier<ModelResidualSource> moments;
    /** What the filter runs on: the model without its sds, or that of its moments. */
    private final ModelResidualSource carrier;

    private final List<FilterSchedule> schedules = new ArrayList<>();
    private final List<FittedSeries> series;

    private KalmanSource(ModelResidualSource simulation) {
        super(simulation);
        model = simulation.plans().get(0).model();
        BACKEND.require(model.definition());
        model.definition().observations().forEach(this::requireDeviation);
        simulation.series().forEach(one -> requireFiniteTimes(one.data()));
        simulation.series().forEach(one -> one.data().requirePlain("the Kalman filter"));
        moments = new Lazy<>(() -> simulation.withModel(
                withFormulasOf(model, MomentEquations.of(model).model())));
        space = StateSpace.of(model).orElse(null);
        carrier = space == null ? moments.get() : simulation.withModel(withFormulasOf(model, space.simulation()));
        for (int experiment = 0; space != null && experiment < carrier.plans().size(); experiment++) {
            schedules.add(new FilterSchedule(
                    carrier.plans().get(experiment), carrier.points().get(experiment)));
        }
        // The variance of an innovation depends on the unknowns, whatever the measurement's own sd is.
        series = simulation.series().stream()
                .map(one -> one.withLevel(NoiseLevel.FITTED))
                .toList();
    }

    /**
     * Returns the simulation itself if its model has no {@code noise}, and else the filter on top of it.
     *
     * @throws InputException if the filter cannot take the model, or an observation has no sd
     */
    public static ResidualSource around(ModelResidualSource simulation) {
        return simulation.plans().get(0).definition().has(Feature.PROCESS_NOISE)
                ? new KalmanSource(simulation)
                : simulation;
    }

    /** Tells whether a problem's residuals are those of a filter. */
    public static boolean isBehind(Problem problem) {
        return find(Formulation.behind(problem).source(), KalmanSource.class).isPresent();
    }

    private void requireDeviation(Observation observation) {
        if (observation.deviation() == null) {
            throw model.definition()
                    .text()
                    .error(
                            observation.line(),
                            "a model with `noise` must say how far " + observation.column()
                                    + " may be off; add `: sd s` here,"
                                    + " where s is a number or a parameter to estimate");
        }
    }

    private static void requireFiniteTimes(Series data) {
        if (data.size() > 0 && Double.isInfinite(data.times()[data.size() - 1])) {
            throw new InputException(data.place(data.size() - 1)
                    + ": a model with process noise never comes to rest; leave out this row, or the option `noise`");
        }
    }

    /** Returns the model with its own starts and constants, but the formulas and kernels of one derived from it. */
    static CompiledModel withFormulasOf(CompiledModel model, CompiledModel derived) {
        return model.withDefinition(model.definition().with(draft -> {
                    draft.stateTable = derived.definition().stateTable();
                    draft.equations = derived.definition().equations();
                    draft.events = derived.definition().events();
                }))
                .withKernelsOf(derived);
    }

    /** Returns the observations as plain differences, for the filter weighs them itself. */
    static List<Observation> withoutDeviations(ModelDefinition model) {
        return model.observations().stream()
                .map(one -> new Observation(one.column(), one.comparison(), null, null, one.line()))
                .toList();
    }

    static void requirePositive(double deviation, Observation observation, ModelDefinition model) {
        if (!(deviation > 0)) {
            throw new ModelFailureException(model.text().place(observation.line()) + ": the sd of "
                    + observation.column() + " is " + Numbers.brief(deviation)
                    + "; it must be positive, so give its parameters positive starts and bounds");
        }
    }

    /** Returns the standard deviation of an innovation. */
    static double deviation(double variance) {
        if (!(variance > 0 && variance < Double.POSITIVE_INFINITY)) {
            throw new ModelFailureException("the Kalman filter's variance is not positive and finite; give each"
                    + " `noise` and `sd` a start and bounds of a plausible size");
        }
        return Math.sqrt(variance);
    }

    static ModelFailureException infiniteSlope() {
        return new ModelFailureException("a derivative of the Kalman filter is not finite");
    }

    @Override
    public List<FittedSeries> series() {
        return series;
    }

    @Override
    public Residuals newResiduals(int[] free) {
        LinearFilter.Simulated simulated = newSimulated();
        return carrier.newResiduals(
                free, (experiment, unknowns, rows, budget) -> newRun(experiment, unknowns, rows, budget, simulated));
    }

    /** Returns the value at each point of the model without its noise, which sees no measurement. */
    public double[] freeRun(double[] point) {
        Residuals simulation = super.newResiduals(new int[0]);
        simulation.evaluate(point, EvaluationOptions.DEFAULTS);
        return simulation.predictions();
    }

    private LinearFilter.Simulated newSimulated() {
        int count = space == null ? 0 : pointCount();
        return new LinearFilter.Simulated(new PointValues(count), new double[count]);
    }

    private int pointCount() {
        return series.stream().mapToInt(one -> one.data().size()).sum();
    }

    private FilterRun newRun(
            int experiment, int[] unknowns, PointValues rows, long budget, LinearFilter.Simulated simulated) {
        Supplier<FilterRun> general = new Lazy<>(() -> newMomentFilter(experiment, unknowns, rows, budget));
        if (space == null) {
            return general.get();
        }
        ExperimentPlan plan = carrier.plans().get(experiment);
        ExperimentRun simulation = ExperimentRun.of(
                plan, carrier.points().get(experiment), unknowns, simulated.rows(), budget, context -> null);
        return new LinearFilter(space, plan, schedules.get(experiment), simulation, simulated, rows, general);
    }

    /**
     * Returns the estimate of an experiment's last state at a point.
     *
     * @param moving the coordinates for which it has slopes, as the state without noise has
     */
    StateEstimate end(int experiment, double[] point, int[] moving, Supplier<StateEstimate> withoutNoise) {
        double[] coordinates = carrier.layout().slots(experiment).coordinates(point);
        FilterRun run = newRun(experiment, moving, new PointValues(pointCount()), budget(experiment), newSimulated());
        run.evaluate(coordinates, RunSettings.defaults());
        if (moving.length > 0) {
            // Nothing reads the derivatives of the residuals, so the scales' may share one array.
            double[][] scales = new double[moving.length][];
            Arrays.fill(scales, new double[pointCount()]);
            run.tangent(Directions.each(coordinates.length, moving), new double[moving.length][pointCount()], scales);
        }
        return run.end(withoutNoise, moving.length);
    }

    /** Returns the estimate of the first experiment's state after each stop that has a measurement, at the model's starts. */
    NavigableMap<Integer, double[]> estimates() {
        return newMomentFilter(0, new int[0], new PointValues(pointCount()), budget(0))
                .estimates(carrier.layout().slots(0).starts());
    }

    private long budget(int experiment) {
        return carrier.plans().get(experiment).method().stepping().memoryBudget();
    }

    private MomentFilter newMomentFilter(int experiment, int[] unknowns, PointValues rows, long budget) {
        return new MomentFilter(
                MomentEquations.of(model),
                moments.get().plans().get(experiment),
                moments.get().points().get(experiment),
                unknowns,
                rows,
                budget);
    }
}
