package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.model.Backend;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Feature;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.noise.NoiseDistribution;
import org.costate.estimation.internal.noise.NoiseLevel;
import org.costate.estimation.internal.objective.InnerScale;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.tape.internal.graph.Lazy;

/** A model bound to the measurements of one or more experiments. */
public final class ModelResidualSource implements ResidualSource {
    private static final Backend BACKEND = Backend.claiming(
                    "a fit", Feature.PREDICTED_DEVIATIONS, Feature.HEAVY_TAILS, Feature.COUNTS, Feature.PRIORS)
            .leaving(Feature.Concern.RUN);

    private final List<ExperimentPlan> plans;
    /** The plans of the model as it was stated, of which a filter runs only a part. */
    private final List<ExperimentPlan> stated;

    private final UnknownLayout layout;
    private final Priors priors;
    private final Lazy<Map<Integer, InnerScale>> inner;
    private final List<Points> points = new ArrayList<>();
    private final List<FittedSeries> series = new ArrayList<>();

    private ModelResidualSource(
            CompiledModel model, List<Measurements> experiments, Stepping stepping, List<ExperimentPlan> original) {
        List<double[]> knots = UnknownLayout.knots(model.definition(), experiments);
        plans = experiments.stream()
                .map(data -> ExperimentPlan.of(model, data, data.instants(), knots, stepping))
                .toList();
        stated = original.isEmpty() ? plans : original;
        layout = new UnknownLayout(plans, knots);
        priors = Priors.of(model.definition(), layout, plans.size());
        inner = new Lazy<>(() -> InnerSlots.of(plans, layout));
        for (int experiment = 0, row = 0; experiment < plans.size(); experiment++) {
            points.add(new Points(plans.get(experiment), row, layout, experiment));
            row += points.get(experiment).count();
            addSeries(model.definition(), experiment);
        }
    }

    /**
     * Binds a model to a dataset, and leaves any process noise aside.
     *
     * @throws org.costate.core.InputException if they do not suit each other, or the scheme does not suit the model
     */
    public static ModelResidualSource of(Model model, Dataset dataset, Stepping stepping) {
        BACKEND.require(CompiledModel.of(model).definition());
        CompiledModel compiled = CompiledModel.of(model);
        return of(compiled, Binding.forFit(compiled.definition(), dataset), stepping);
    }

    /** Does the same for data that is bound already. */
    public static ModelResidualSource of(CompiledModel model, List<Measurements> experiments, Stepping stepping) {
        experiments.forEach(data -> NoiseChecks.check(model.definition(), data.observed()));
        return new ModelResidualSource(model, experiments, stepping, List.of());
    }

    private void addSeries(ModelDefinition model, int experiment) {
        Measurements data = plans.get(experiment).data();
        for (int index = 0; index < model.observations().size(); index++) {
            Observation observation = model.observations().get(index);
            NoiseDistribution noise = points.get(experiment).noises[index];
            NoiseLevel unlessFitted =
                    observation.deviation() == null && !observation.noise().isCount()
                            ? NoiseLevel.UNSTATED
                            : NoiseLevel.STATED;
            series.add(new FittedSeries(
                    observation.column() + (plans.size() > 1 ? "@" + data.name() : ""),
                    experiment,
                    data.observed().get(index),
                    data.calendar(),
                    data.rowTimes() == null,
                    observation.comparison() == Observation.Comparison.LOG,
                    noise,
                    points.get(experiment).estimated[index] || noise.fitsShape() ? NoiseLevel.FITTED : unlessFitted));
        }
    }

    public List<ExperimentPlan> plans() {
        return plans;
    }

    public UnknownLayout layout() {
        return layout;
    }

    public List<Points> points() {
        return points;
    }

    @Override
    public List<Parameter> parameters() {
        return priors.parameters();
    }

    @Override
    public void requireNoiseLevels() {
        stated.forEach(
                plan -> NoiseChecks.requireLevels(plan.definition(), plan.data().observed()));
    }

    @Override
    public List<ParameterPrior> priors() {
        return priors.terms();
    }

    @Override
    public Map<Integer, InnerScale> innerParameters() {
        return inner.get();
    }

    @Override
    public int[] initiallyFree() {
        return IntStream.range(0, parameters().size())
                .filter(layout::isInitiallyFree)
                .toArray();
    }

    @Override
    public String experimentOf(int parameter) {
        return layout.experimentOf(parameter);
    }

    @Override
    public List<FittedSeries> series() {
        return Collections.unmodifiableList(series);
    }

    @Override
    public List<KnotGrid> functions() {
        return layout.functions();
    }

    @Override
    public boolean isPiecewise() {
        return plans.get(0).method().dynamics().frozen().watchesState()
                || plans.get(0).definition().has(Feature.CONDITIONAL_EVENTS);
    }

    @Override
    public boolean hasAdjoint() {
        return true;
    }

    @Override
    public List<ReportValue> reports(double[] point) {
        return ReportEvaluation.at(point, plans, layout);
    }

    @Override
    public List<Warning> warnings() {
        Set<Warning> warnings = new LinkedHashSet<>(plans.get(0).definition().warnings());
        plans.forEach(plan -> warnings.addAll(plan.data().warnings()));
        return List.copyOf(warnings);
    }

    @Override
    public Residuals newResiduals(int[] free) {
        SteadyStarts starts = new SteadyStarts(this, free);
        return newResiduals(
                free,
                (experiment, unknowns, rows, budget) -> ExperimentRun.of(
                        plans.get(experiment),
                        points.get(experiment),
                        unknowns,
                        rows,
                        budget,
                        context -> starts.of(experiment, context)));
    }

    /** Returns a workspace whose experiments are run in another way, as by a filter. */
    public Residuals newResiduals(int[] free, ExperimentRun.Factory runs) {
        return new ModelResiduals(this, free, runs);
    }

    /** Binds another model with the same parameters, inputs and observed columns to the same measurements. */
    public ModelResidualSource withModel(CompiledModel model) {
        return new ModelResidualSource(
                model,
                plans.stream().map(ExperimentPlan::data).toList(),
                plans.get(0).method().stepping(),
                stated);
    }

    /** Returns those of an experiment's coordinates on which its residuals can depend. */
    int[] usedAmong(int[] coordinates, int experiment) {
        return UsedSlots.among(coordinates, stated.get(experiment));
    }
}
