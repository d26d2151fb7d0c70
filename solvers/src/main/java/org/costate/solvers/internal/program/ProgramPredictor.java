package org.costate.solvers.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.costate.core.Dataset;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Stepping;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.text.Numbers;
import org.costate.estimation.internal.experiment.ExperimentPlan;
import org.costate.estimation.internal.experiment.ModelResidualSource;
import org.costate.estimation.internal.objective.EvaluationOptions;
import org.costate.estimation.internal.objective.Tasks;
import org.costate.solvers.internal.blackbox.BlackBoxPrediction;
import org.costate.solvers.internal.blackbox.BlackBoxPredictor;
import org.costate.solvers.internal.blackbox.CurveSampling;
import org.costate.solvers.internal.blackbox.SlopeArchive;
import org.costate.solvers.internal.search.Workers;
import org.jspecify.annotations.Nullable;

/** Runs a program for every experiment, and reads its curves at the measured abscissae. */
final class ProgramPredictor implements BlackBoxPredictor {
    /** With its sign and exponent such a number fits the 20 characters that CalculiX and Abaqus read. */
    private static final int DIGITS = 13;

    /** What the rounding of the values alone may cause. It also keeps a search from going on to six digits. */
    private static final double LEAST_ERROR = 1e-11;

    private final ModelDefinition model;
    private final Recipe recipe;
    private final ProgramRunner runner;
    private final double accuracy;
    private final SlopeArchive archive = new SlopeArchive();
    private final List<String> abscissae = new ArrayList<>();
    private final ModelResidualSource bound;
    private final List<Parameter> parameters;

    /** Runs the program at the model's starts, and binds the data along the abscissae that it then names. */
    ProgramPredictor(CompiledModel compiled, Dataset data, Recipe recipe, ProgramRunner runner, double accuracy) {
        model = compiled.definition();
        this.recipe = recipe;
        this.runner = runner;
        this.accuracy = Math.max(accuracy, LEAST_ERROR);
        List<Map<String, String>> starts = ProgramBinding.survey(model, data).stream()
                .map(one -> values(one.name(), model.parametersUnder(one.name(), one.conditions())))
                .toList();
        Thread caller = Thread.currentThread();
        Runnable watcher = () -> {
            if (caller.isInterrupted()) {
                throw new ModelFailureException("the first run of the program was interrupted");
            }
        };
        bound = withRuns(starts, true, watcher, runs -> {
            runs.forEach(run -> abscissae.add(run.table().abscissa()));
            ModelResidualSource source =
                    ModelResidualSource.of(compiled, ProgramBinding.along(abscissae, data), Stepping.defaults());
            sample(runs, source.plans());
            return source;
        });
        parameters = bound.parameters().subList(0, bound.functions().get(0).firstUnknown());
    }

    /** Returns the model with the data. Its parameters are this one's, and then the knots of the curves. */
    ModelResidualSource bound() {
        return bound;
    }

    String abscissa(int experiment) {
        return abscissae.get(experiment);
    }

    /** Returns what is filled into the placeholders, given the model's parameters and constants in an experiment. */
    private Map<String, String> values(String experiment, double[] port) {
        Map<String, String> values = new LinkedHashMap<>(Map.of("experiment", experiment));
        double[] reports = model.equations().reports().evaluate(port);
        for (int i = 0; i < reports.length; i++) {
            values.put(model.reports().get(i), Numbers.rounded(reports[i], DIGITS));
        }
        for (int i = 0; i < port.length; i++) {
            String name = i < model.slots().size()
                    ? model.slots().get(i).name()
                    : model.constants().get(i - model.firstConstant()).name();
            values.put(name, Numbers.rounded(port[i], DIGITS));
        }
        values.keySet().retainAll(recipe.names());
        return values;
    }

    @Override
    public BlackBoxPrediction at(double[] point, EvaluationOptions options) {
        double[] all = Arrays.copyOf(point, bound.parameters().size());
        List<Map<String, String>> values = new ArrayList<>();
        for (ExperimentPlan plan : bound.plans()) {
            double[] coordinates = bound.layout().slots(values.size()).coordinates(all);
            values.add(values(plan.data().name(), plan.values(coordinates)));
        }
        return withRuns(values, false, options.watcher(), runs -> sample(runs, bound.plans()));
    }

    /** Makes all runs, even if one fails, so that the same ones are made with any number of jobs. */
    private <T> T withRuns(
            List<Map<String, String>> values, boolean first, Runnable watcher, Function<List<ProgramRun>, T> use) {
        @Nullable ProgramRun[] runs = new ProgramRun[values.size()];
        try {
            Workers.forEach(runner.jobs(), runs.length, i -> runs[i] = runner.get(values.get(i), first, watcher));
            return use.apply(Arrays.stream(runs).map(Objects::requireNonNull).toList());
        } finally {
            Arrays.stream(runs).filter(Objects::nonNull).forEach(ProgramRun::release);
        }
    }

    private BlackBoxPrediction sample(List<ProgramRun> runs, List<ExperimentPlan> plans) {
        List<BlackBoxPrediction> parts = new ArrayList<>();
        List<ModelFailureException> failures = new ArrayList<>();
        for (int i = 0; i < runs.size(); i++) {
            try {
                ResultTable table = runs.get(i).table();
                for (Series series : plans.get(i).data().observed()) {
                    if (series.size() > 0) {
                        parts.add(CurveSampling.sample(table.curve(series.name()), series.times()));
                    }
                }
            } catch (ModelFailureException fault) {
                failures.add(runner.reject(runs.get(i), fault));
            }
        }
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
        return BlackBoxPrediction.join(parts);
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public Tasks tasks(EvaluationOptions options) {
        return (count, task) -> Workers.forEach(runner.jobs(), count, task);
    }

    @Override
    public double accuracy() {
        return accuracy;
    }

    @Override
    public boolean remembers(EvaluationOptions options) {
        return true;
    }

    @Override
    public SlopeArchive archive() {
        return archive;
    }
}
