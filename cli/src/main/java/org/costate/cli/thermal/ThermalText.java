package org.costate.cli.thermal;

import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.cli.fit.FitText;
import org.costate.core.Parameter;
import org.costate.results.internal.text.BuildingRow;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.thermal.ThermalProblem;
import org.costate.thermal.internal.FittedNetwork;

/** A network's fit as text: first what an engineer reads, in the units of the trade, and then the fit as usual. */
final class ThermalText {
    private ThermalText() {}

    static String of(ThermalProblem building, Fit fit, boolean stochastic) {
        return Terminal.printable(summary(building, fit, stochastic) + "\n" + FitText.of(fit) + units(building, fit));
    }

    static String summary(ThermalProblem building, Fit fit, boolean stochastic) {
        TextTable table =
                new TextTable("lrlll", "network " + building.network().name(), "value", "unit", "95% interval");
        fit.reports()
                .forEach(report ->
                        table.add(BuildingRow.of(report, building.units().getOrDefault(report.name(), ""), fit)));
        String remark = !fit.converged()
                ? "The fit did not converge, so these numbers are not to be used.\n"
                : fit.reports().stream().anyMatch(report -> report.robustStandardError() > report.standardError())
                        ? "The residuals are correlated in time. The intervals are widened for it, and may still be too narrow;\n"
                                + (stochastic ? "try a larger network.\n" : "--stochastic gives better ones.\n")
                        : "";
        return table + remark + "\n" + columns(fit) + "\n";
    }

    static String columns(Fit fit) {
        return FittedNetwork.behind(fit).orElseThrow().columns();
    }

    private static String units(ThermalProblem building, Fit fit) {
        Stream<String> names = Stream.concat(
                building.model().parameters().stream().map(Parameter::name),
                fit.reports().stream().map(Estimate::name));
        return "Units: " + FittedNetwork.behind(fit).orElseThrow().byUnit(names) + ".\n";
    }
}
