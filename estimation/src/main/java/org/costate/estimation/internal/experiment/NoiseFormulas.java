package org.costate.estimation.internal.experiment;

import java.util.Objects;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.algebra.Blocks;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.tape.internal.graph.Tape;
import org.jspecify.annotations.Nullable;

/**
 * One parameter of the noise, for those observations of an experiment in which the unknowns move it. It belongs to one
 * thread, whose context must be at the point in question.
 */
final class NoiseFormulas {
    private final NoiseParameter parameter;
    private final Context context;
    private final Points points;
    private final @Nullable Formula[] formulas;
    private final double[] value = new double[1];
    private final double[] stateWeights;

    NoiseFormulas(NoiseParameter parameter, ModelFormulas compiled, Context context, Points points) {
        this.parameter = parameter;
        this.context = context;
        this.points = points;
        ModelDefinition model = context.model();
        formulas = new Formula[model.observations().size()];
        stateWeights = new double[model.states().size()];
        for (int index = 0; index < formulas.length; index++) {
            Tape tape = parameter.of(model.observations().get(index));
            if (tape != null && points.isFitted(parameter, index)) {
                formulas[index] = new Formula(compiled.ofNoise(tape), context);
            }
        }
    }

    boolean moves(int point) {
        return formulas[points.observations[point]] != null;
    }

    double evaluate(int point, double[] state) {
        context.signals()[ModelDefinition.MEASURED] = points.measured[point];
        formula(point).evaluate(state, value);
        if (!(value[0] > 0 && Double.isFinite(value[0]))) {
            Observation observation = context.model().observations().get(points.observations[point]);
            throw new ModelFailureException(context.model().text().place(observation.line()) + ": the "
                    + parameter.nameIn(observation) + " of " + observation.column() + " is " + Numbers.brief(value[0])
                    + " at t = " + Numbers.brief(context.time()) + "; it must be positive, so give "
                    + (formula(point).source().variables().states() > 0 ? "it a floor, as in `a + b*abs(y)`, and " : "")
                    + "its parameters positive starts and bounds");
        }
        return value[0];
    }

    /** Writes the tangents of its logarithm, given those of the state. */
    void tangent(int point, double[] state, double[] tangents, Directions directions, double[] result) {
        double size = evaluate(point, state);
        formula(point).tangent(state, tangents, directions, result);
        for (int direction = 0; direction < directions.count(); direction++) {
            result[direction] /= size;
        }
    }

    /** Adds a multiple of the derivatives of its logarithm. */
    void adjoint(int point, double[] state, double weight, double[] costate, double[] gradient) {
        value[0] = weight / evaluate(point, state);
        formula(point).adjoint(state, value, stateWeights, gradient);
        Blocks.addMultiple(
                costate, 1, stateWeights, formula(point).source().variables().states());
    }

    private Formula formula(int point) {
        return Objects.requireNonNull(formulas[points.observations[point]]);
    }
}
