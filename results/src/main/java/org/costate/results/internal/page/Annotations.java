package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.results.internal.text.BuildingRow;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;
import org.costate.thermal.ThermalProblem;

/**
 * What is known of a fit that the fit itself does not.
 *
 * @param units by the name of a parameter or report
 * @param figures the name, value and detail of each number to show beneath the verdict, in place of the first estimates
 * @param columns further columns of a ranking: by heading, the text for each fit's name
 */
public record Annotations(
        Map<String, String> units, List<List<String>> figures, Map<String, Map<String, String>> columns) {
    public static final Annotations NONE = new Annotations(Map.of(), List.of(), Map.of());

    /** Returns a network's units, and the figures that an engineer reads first. */
    public static Annotations of(ThermalProblem building, Fit fit) {
        List<List<String>> figures = new ArrayList<>();
        for (Estimate report : fit.reports()) {
            String[] row = BuildingRow.of(report, building.units().getOrDefault(report.name(), ""), fit);
            String level = report.robustStandardError() > report.standardError() ? "95%, widened: " : "95%: ";
            String interval = row[3].equals(Digits.NONE) ? "no interval" : level + row[3];
            boolean undetermined = fit.isDiagnosed() && !report.identifiable();
            figures.add(
                    List.of(row[0], undetermined ? "?" : row[1] + " " + row[2], row[4].isEmpty() ? interval : row[4]));
        }
        return new Annotations(building.units(), figures, Map.of());
    }

    String unit(String name) {
        return units.getOrDefault(name, "");
    }

    Verdict applyTo(Verdict verdict) {
        List<Verdict.Figure> own = figures.stream()
                .map(parts -> new Verdict.Figure(parts.get(0), parts.get(1), parts.get(2)))
                .toList();
        return own.isEmpty()
                ? verdict
                : new Verdict(verdict.tone(), verdict.headline(), verdict.sentences(), verdict.warnings(), own);
    }
}
