package org.costate.ode.internal.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.costate.core.Scheme;
import org.costate.core.internal.model.CompiledModel;
import org.costate.language.internal.Language;
import org.costate.ode.internal.dynamics.Context;
import org.costate.ode.internal.dynamics.Dynamics;
import org.costate.ode.internal.dynamics.Formula;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Protocol;
import org.costate.ode.internal.tableau.Tableau;

/** A model without inputs or switches, with what a stepper needs to take single steps of it. */
public record SteppedModel(Dynamics dynamics, Context context, Formula rates) {
    public static SteppedModel of(String text, double... coordinates) {
        CompiledModel model = Language.compile(text);
        Dynamics dynamics = Dynamics.of(model, Scheme.STIFF);
        Grid grid =
                new Grid(model.definition(), new Protocol(0, List.of(), List.of()), new double[] {10}, List.of(), null);
        Context context = new Context(model.definition(), grid, new double[0], 0);
        context.setCoordinates(coordinates);
        return new SteppedModel(dynamics, context, new Formula(dynamics.rates(), context));
    }

    RungeKutta continuous(Tableau tableau, int... states) {
        return RungeKutta.continuous(tableau, dynamics, context, rates, null, states);
    }

    public static double[] step(Stepper stepper, double from, double to, double... state) {
        double[] next = new double[state.length];
        assertThat(stepper.step(from, to, state, next)).isTrue();
        return next;
    }
}
