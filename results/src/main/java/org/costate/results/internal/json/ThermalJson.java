package org.costate.results.internal.json;

import java.util.List;
import org.costate.solvers.Fit;
import org.costate.thermal.Comparison;
import org.costate.thermal.ThermalProblem;

/** A network's fit as JSON. It holds the model's text, so that it alone is enough for a forecast. */
public final class ThermalJson {
    private ThermalJson() {}

    public static Json of(ThermalProblem building, Fit fit) {
        return FitJson.of(fit)
                .with("network", building.network().name())
                .with("units", building.units())
                .with("model", building.model().text());
    }

    public static Json of(Comparison comparison) {
        List<Json> ranking = comparison.ranking().stream()
                .map(candidate -> of(candidate.problem(), candidate.fit())
                        .with("holdoutRmse", candidate.holdoutRmse())
                        .with("holdoutFreeRunRmse", candidate.holdoutRmse())
                        .with("holdoutOneStepRmse", candidate.holdoutOneStepRmse())
                        .with("whiteness", candidate.whiteness())
                        .with("undetermined", candidate.undetermined())
                        .with("undeterminedReports", candidate.undeterminedReports())
                        .with("adequate", candidate.isAdequate()))
                .toList();
        return Json.object()
                .with("formatVersion", FitDocument.FORMAT_VERSION)
                .with("recommended", comparison.recommended().map(Comparison.Candidate::name))
                .with("reason", comparison.reason())
                .with("ranking", ranking);
    }
}
