package org.costate.cli.batch;

import java.util.List;
import org.costate.cli.fit.CostOptions;
import org.costate.core.Model;
import org.costate.core.Problem;
import org.costate.core.Stepping;
import org.costate.results.internal.json.FitJson;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;

/** Fits each case as {@code costate fit} does. */
record ModelFitter(Model model, OwnValues own, Stepping stepping, CostOptions cost, Solver solver) implements Fitter {
    @Override
    public String text() {
        return model.text();
    }

    @Override
    public List<Model> models() {
        return List.of(model);
    }

    @Override
    public Ending fit(Case next, Control control) {
        Model changed = own.values(next).isEmpty() ? model : model.withValues(own.values(next));
        for (String name : own.fixes(next)) {
            changed = changed.withFixed(name);
        }
        Fit fit = solver.solve(cost.applyTo(Problem.of(changed, next.data().get(), stepping)), control);
        return new Ending(fit.status(), () -> FitJson.of(fit, model));
    }
}
