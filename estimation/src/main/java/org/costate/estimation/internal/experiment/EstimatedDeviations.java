package org.costate.estimation.internal.experiment;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.costate.core.ModelFailureException;
import org.costate.core.internal.model.ModelDefinition;
import org.costate.core.internal.model.Observation;
import org.costate.core.internal.text.Numbers;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Directions;
import org.costate.ode.internal.dynamics.Formula;

/** The {@code sd} formulas of one experiment that hold unknowns, for one thread. They do not read the state. */
final class EstimatedDeviations {
    private static final double[] NO_STATE = {};

    private final Context context;
    private final Points points;
    private final Map<Integer, Formula> formulas = new HashMap<>();
    private final double[] value = new double[1];

    EstimatedDeviations(Course course, Context context, Points points) {
        this.context = context;
        this.points = points;
        for (int index = 0; index < points.estimated.length; index++) {
            if (points.estimated[index]) {
                Observation observation = course.definition().observations().get(index);
                formulas.put(index, new Formula(ModelFormulas.of(course.model()).deviation(observation), context));
            }
        }
    }

    /** Returns a point's sd, with the context at its stop. */
    double evaluate(int point) {
        context.signals()[ModelDefinition.MEASURED] = points.measured[point];
        formula(point).evaluate(NO_STATE, value);
        if (!(value[0] > 0 && Double.isFinite(value[0]))) {
            Observation observation = context.model().observations().get(points.observations[point]);
            throw new ModelFailureException(
                    context.model().text().place(observation.line()) + ": the sd of " + observation.column()
                            + " is " + Numbers.brief(value[0]) + " at t = " + Numbers.brief(context.time())
                            + "; it must be positive, so give its parameters positive starts and bounds");
        }
        return value[0];
    }

    /** Writes the tangents of the logarithm of a point's sd. */
    void tangent(int point, Directions directions, double[] result) {
        double deviation = evaluate(point);
        formula(point).tangent(NO_STATE, NO_STATE, directions, result);
        for (int direction = 0; direction < directions.count(); direction++) {
            result[direction] /= deviation;
        }
    }

    /** Adds a multiple of the gradient of the logarithm of a point's sd. */
    void adjoint(int point, double weight, double[] gradient) {
        value[0] = weight / evaluate(point);
        formula(point).adjoint(NO_STATE, value, NO_STATE, gradient);
    }

    private Formula formula(int point) {
        return Objects.requireNonNull(formulas.get(points.observations[point]));
    }
}
