package org.costate.solvers.internal.program;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.core.ModelFailureException;
import org.costate.core.Parameter;
import org.costate.core.Warning;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.model.Observation.Comparison;
import org.costate.estimation.internal.kalman.ForwardingSource;
import org.costate.estimation.internal.objective.Residuals;
import org.costate.solvers.internal.blackbox.BlackBoxSource;
import org.costate.solvers.internal.blackbox.DifferencedResiduals;

/**
 * An outside program, its model and its data, as a source of residuals. In the model the program's curves are unknown
 * functions. This source sets their knots from the runs, and hides them from the solver.
 */
public final class ProgramSource extends ForwardingSource {
    private final ProgramPredictor predictor;
    private final ProgramRunner runner;

    private ProgramSource(ProgramPredictor predictor, ProgramRunner runner) {
        super(predictor.bound());
        this.predictor = predictor;
        this.runner = runner;
    }

    /**
     * Runs the program at the model's starts, and binds the data.
     *
     * @throws ModelFailureException if it fails there
     */
    public static ProgramSource of(
            Model model, Dataset data, ProgramSettings settings, BlackBoxSource.Options options) {
        CompiledModel compiled = options.relative() ? relative(CompiledModel.of(model)) : CompiledModel.of(model);
        Recipe recipe = new Recipe(settings);
        ProgramBinding.check(compiled, recipe);
        ProgramBinding.checkConstants(compiled, recipe);
        ProgramRunner runner = new ProgramRunner(settings, recipe, model.observed());
        try {
            return new ProgramSource(new ProgramPredictor(compiled, data, recipe, runner, options.accuracy()), runner);
        } catch (ModelFailureException failure) {
            String hint = "\n  Each run has a fresh folder with the templates in it; other files are in {here}.";
            throw new ModelFailureException(
                    "at the start, " + failure.getMessage() + (recipe.hasOwnFolder() ? hint : ""), failure);
        }
    }

    private static CompiledModel relative(CompiledModel model) {
        List<Observation> observations = model.definition().observations().stream()
                .map(one -> new Observation(
                        one.column(),
                        one.comparison() == Comparison.LOG ? Comparison.LOG : Comparison.RELATIVE,
                        one.deviation(),
                        one.errorBounds(),
                        one.noise(),
                        one.line()))
                .toList();
        return model.withDefinition(model.definition().with(draft -> draft.observations = observations));
    }

    /** Returns the name of the first column of the program's table in an experiment. */
    public String abscissa(int experiment) {
        return predictor.abscissa(experiment);
    }

    /** Returns how many of the runs came from the journal. */
    public long recalledRuns() {
        return runner.recalled();
    }

    @Override
    public OptionalLong programRuns() {
        return OptionalLong.of(runner.count());
    }

    @Override
    public List<Parameter> parameters() {
        return predictor.parameters();
    }

    @Override
    public int[] initiallyFree() {
        return Arrays.stream(super.initiallyFree())
                .filter(k -> k < parameters().size())
                .toArray();
    }

    @Override
    public List<KnotGrid> functions() {
        return List.of();
    }

    @Override
    public boolean isPiecewise() {
        return false;
    }

    @Override
    public boolean hasAdjoint() {
        return false;
    }

    @Override
    public boolean callsUserCode() {
        return true;
    }

    @Override
    public List<ReportValue> reports(double[] point) {
        return super.reports(Arrays.copyOf(point, super.parameters().size())).stream()
                .map(report ->
                        new ReportValue(report.name(), report.value(), Arrays.copyOf(report.gradient(), point.length)))
                .toList();
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(super.warnings().stream(), runner.warnings().stream())
                .toList();
    }

    @Override
    public Residuals newResiduals(int[] free) {
        return new DifferencedResiduals(predictor, new KnotMisfit(predictor.bound(), free), free);
    }
}
