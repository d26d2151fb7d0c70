package org.costate.cli.thermal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.cli.fit.FitText;
import org.costate.core.Model;
import org.costate.core.Parameter;
import org.costate.results.internal.text.BuildingRow;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.thermal.ThermalProblem;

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
        return table + remark + "\n" + columns(building) + "\n";
    }

    /** Says how the data was read, and what the network could have used but did not find. */
    static String columns(ThermalProblem building) {
        Model model = building.model();
        Stream<String> names =
                Stream.of(List.of("t"), model.observed(), model.inputs()).flatMap(List::stream);
        boolean sunless = building.network().text().lines().anyMatch(line -> line.startsWith("solar solar "))
                && !model.inputs().contains("solar");
        return "Data: " + grouped(names, building) + "." + (sunless ? " No solar column is used." : "");
    }

    private static String units(ThermalProblem building, Fit fit) {
        Stream<String> names = Stream.concat(
                building.model().parameters().stream().map(Parameter::name),
                fit.reports().stream().map(Estimate::name));
        return "Units: " + grouped(names, building) + ".\n";
    }

    private static String grouped(Stream<String> names, ThermalProblem building) {
        Map<String, List<String>> byUnit = names.collect(Collectors.groupingBy(
                name -> building.units().getOrDefault(name, ""), LinkedHashMap::new, Collectors.toList()));
        byUnit.remove("");
        return byUnit.entrySet().stream()
                .map(group -> String.join(", ", group.getValue()) + " in " + group.getKey())
                .collect(Collectors.joining("; "));
    }
}
