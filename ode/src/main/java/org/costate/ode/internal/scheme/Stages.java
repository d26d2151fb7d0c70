package org.costate.ode.internal.scheme;

import org.costate.ode.internal.algebra.MassMatrix;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.tableau.StepVector.Role;
import org.costate.ode.internal.tableau.Tableau;
import org.costate.tape.internal.graph.Lazy;

/** The Runge-Kutta step that was last taken or restored, and the model that its values and derivatives apply. */
final class Stages {
    final Tableau tableau;
    final Context context;
    final Formula rates;
    final MassMatrix mass;
    final int size;
    final StageMatrix matrix;
    final Lazy<ResidualRounding> rounding;

    /** Of a step that was restored, only the states of the stages are known. */
    final StepArrays values;

    double from;
    double to;

    Stages(Tableau tableau, Dynamics dynamics, Context context, Formula rates) {
        this.tableau = tableau;
        this.context = context;
        this.rates = rates;
        mass = dynamics.mass();
        size = dynamics.states();
        matrix = new StageMatrix(dynamics, context, rates);
        rounding = new Lazy<>(() -> new ResidualRounding(dynamics, context));
        values = newArrays();
    }

    StepArrays newArrays() {
        return new StepArrays(tableau.stages(), size);
    }

    double length() {
        return to - from;
    }

    /** Returns the factor of a stage's own slope in its state. */
    double diagonal(int stage) {
        return length() * tableau.diagonal(stage);
    }

    /** Moves the context to the time of a stage, and returns the stage's state. */
    double[] visit(int stage) {
        context.moveTo(tableau.time(stage, from, to));
        return values.get(Role.STAGE, stage);
    }

    /** Returns the matrix of an implicit stage, factorized from the entries of its Jacobian. */
    StageMatrix factorized(int stage, double[] entries) {
        matrix.factorize(values.get(Role.STAGE, stage), entries, diagonal(stage));
        return matrix;
    }
}
