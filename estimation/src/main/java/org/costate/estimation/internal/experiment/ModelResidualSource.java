package org.costate.estimation.internal.experiment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.core.Stepping;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.estimation.internal.kalman.KalmanSource;
import org.costate.estimation.internal.objective.ResidualSource;
import org.costate.estimation.internal.objective.Residuals;

/** A model bound to the measurements of one or more experiments. */
public final class ModelResidualSource implements ResidualSource {
    private final List<Course> courses;
    private final UnknownLayout layout;
    private final List<Points> points = new ArrayList<>();
    private final List<FittedSeries> series = new ArrayList<>();
    private final boolean estimatesDeviations;

    private ModelResidualSource(CompiledModel model, List<Measurements> experiments, Stepping stepping) {
        List<double[]> knots = UnknownLayout.knots(model.definition(), experiments);
        courses = experiments.stream()
                .map(data -> Course.of(model, data, data.instants(), knots, stepping))
                .toList();
        layout = new UnknownLayout(courses, knots);
        for (int experiment = 0, row = 0; experiment < courses.size(); experiment++) {
            points.add(new Points(courses.get(experiment), row, layout, experiment));
            row += points.get(experiment).count();
            addSeries(model.definition(), experiments.get(experiment));
        }
        estimatesDeviations = points.stream().anyMatch(Points::estimatesDeviations);
    }

    /**
     * Binds a model to a dataset.
     *
     * @throws org.costate.core.InputException if they do not suit each other, or the scheme does not suit the model
     */
    public static ResidualSource of(Model model, Dataset dataset, Stepping stepping) {
        CompiledModel compiled = CompiledModel.of(model);
        return KalmanSource.around(
                new ModelResidualSource(compiled, Binding.forFit(compiled.definition(), dataset), stepping));
    }

    private void addSeries(ModelDefinition model, Measurements data) {
        for (int index = 0; index < model.observations().size(); index++) {
            Observation observation = model.observations().get(index);
            series.add(new FittedSeries(
                    observation.column() + (courses.size() > 1 ? "@" + data.name() : ""),
                    data.observed().get(index),
                    data.calendar(),
                    data.rowTimes() == null,
                    observation.deviation() != null,
                    observation.comparison() == Observation.Comparison.LOG));
        }
    }

    public List<Course> courses() {
        return courses;
    }

    public UnknownLayout layout() {
        return layout;
    }

    List<Points> points() {
        return points;
    }

    @Override
    public List<Parameter> unknowns() {
        return layout.unknowns();
    }

    @Override
    public Map<String, Double> fixed() {
        return layout.fixed();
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
    public boolean estimatesDeviations() {
        return estimatesDeviations;
    }

    @Override
    public boolean hasAdjoint() {
        return true;
    }

    @Override
    public List<ReportValue> reports(double[] point) {
        return Reports.at(point, courses, layout);
    }

    @Override
    public List<Warning> warnings() {
        Set<Warning> warnings = new LinkedHashSet<>(courses.get(0).definition().warnings());
        courses.forEach(course -> warnings.addAll(course.data().warnings()));
        return List.copyOf(warnings);
    }

    @Override
    public Residuals newResiduals() {
        return new ModelResiduals(this);
    }
}
