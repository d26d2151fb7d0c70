package org.costate.interval.internal.flow;

import org.costate.core.internal.model.Equations;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.interval.Integration;
import org.costate.interval.Interval;
import org.costate.interval.internal.problem.ParameterRanges;
import org.costate.interval.internal.problem.Segment;
import org.costate.interval.internal.taylor.SeriesProgram;

/**
 * A model's formulas, ready for validated integration and shared between threads.
 *
 * @param varying the parameter slots that are not known exactly, and that matter
 * @param adjoined those of them that the mean value forms carry as further states
 */
public record ValidatedModel(
        ModelDefinition model,
        Integration integration,
        SeriesProgram rates,
        SeriesProgram initialValues,
        SeriesProgram observed,
        int[] varying,
        int[] adjoined) {
    /** Each step multiplies matrices of this size. */
    private static final int MOST_STATES = 200;

    /** Prepares a model whose parameters will lie in these ranges. */
    public static ValidatedModel of(ModelDefinition model, Interval[] ranges, Integration integration) {
        int states = model.states().size();
        if (states > MOST_STATES) {
            throw model.text()
                    .error(
                            0,
                            "the model has " + states + " states; guaranteed methods take at most " + MOST_STATES
                                    + ".");
        }
        Equations equations = model.equations();
        int[] degrees = Segment.signalDegrees(model);
        int[] adjoined = integration.method() == Integration.Method.TAYLOR_MODEL
                ? new int[0]
                : ParameterRanges.varyingIn(model, equations.rates());
        return new ValidatedModel(
                model,
                integration,
                SeriesProgram.ofRates(equations.rates(), ranges, degrees, adjoined),
                SeriesProgram.ofFormulas(equations.initialValues(), ranges, degrees, 0),
                SeriesProgram.ofFormulas(equations.observed(), ranges, degrees, states),
                ParameterRanges.varyingIn(model, equations.rates(), equations.initialValues(), equations.observed()),
                adjoined);
    }

    public boolean usesTaylorModels() {
        return integration.method() == Integration.Method.TAYLOR_MODEL;
    }
}
