package org.costate.cli.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.cli.common.ModelOptions;
import org.costate.cli.fit.CostOptions;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.results.internal.json.ThermalJson;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;
import org.costate.symbolic.Formulas;
import org.costate.thermal.Network;
import org.costate.thermal.ThermalOptions;
import org.costate.thermal.ThermalProblem;

/** Fits each case as {@code costate thermal fit} does. */
final class NetworkFitter implements Fitter {
    private final Network network;
    private final ThermalOptions plain;
    private final ThermalOptions shared;
    private final OwnValues own;
    private final CostOptions cost;
    private final Solver solver;

    NetworkFitter(
            Network network,
            ThermalOptions plain,
            ModelOptions numbers,
            OwnValues own,
            CostOptions cost,
            Solver solver) {
        this.network = network;
        this.plain = plain;
        this.shared = with(plain, numbers.values(), numbers.fixedNames());
        this.own = own;
        this.cost = cost;
        this.solver = solver;
    }

    /** Passes over names such as {@code k@A}, which concern one case. */
    private static ThermalOptions with(ThermalOptions options, Map<String, Double> values, List<String> fixes) {
        ThermalOptions changed = options;
        for (Map.Entry<String, Double> value : values.entrySet()) {
            changed = value.getKey().contains("@") ? changed : changed.withValue(value.getKey(), value.getValue());
        }
        for (String name : fixes) {
            changed = name.contains("@") ? changed : changed.withFixed(name);
        }
        return changed;
    }

    @Override
    public String text() {
        return network.text();
    }

    /** A file whose header gives the sun in W/m2 has an aperture estimated, so the table keeps room for one. */
    @Override
    public List<Model> models() {
        List<Model> models = new ArrayList<>(List.of(Formulas.compile(network.modelText(plain))));
        try {
            models.add(Formulas.compile(network.modelText(plain.withAperture(true))));
            return models;
        } catch (InputException ruledOutByUnit) {
            return models;
        }
    }

    @Override
    public Ending fit(Case next, Control control) {
        ThermalProblem building =
                ThermalProblem.of(network, next.data().get(), with(shared, own.values(next), own.fixes(next)));
        Fit fit = building.searching(solver).solve(cost.applyTo(building.problem()), control);
        return new Ending(fit.status(), () -> ThermalJson.of(building, fit));
    }
}
