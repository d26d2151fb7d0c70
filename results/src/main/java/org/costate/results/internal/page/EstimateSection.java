package org.costate.results.internal.page;

import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/** The table of parameters and of the quantities derived from them. */
final class EstimateSection {
    private EstimateSection() {}

    static void add(Page page, Fit fit, UnaryOperator<String> units) {
        String interval = fit.profiles().isEmpty() ? "95% interval" : "95% profile interval";
        HtmlTable table =
                new HtmlTable("llrRrrl", "Name", "Unit", "Value", "Standard error", "Robust error", interval, "");
        fit.parameters().forEach(estimate -> addRow(table, EstimateText.of(estimate, fit), units, ""));
        fit.problem()
                .fixed()
                .forEach((name, value) ->
                        table.add(name, units.apply(name), Digits.significant(value, 10), "", "", "", "fixed"));
        fit.reports().forEach(estimate -> addRow(table, EstimateText.of(estimate, fit), units, "derived"));
        if (table.isEmpty()) {
            return;
        }
        page.section("Parameters");
        page.table(table);
        if (Stream.concat(fit.parameters().stream(), fit.reports().stream())
                .anyMatch(estimate -> !Double.isNaN(estimate.robustStandardError()))) {
            page.paragraph("The standard errors and the intervals take the residuals as independent, which they are not"
                    + " here. The robust errors allow for that.");
        }
    }

    private static void addRow(HtmlTable table, EstimateText text, UnaryOperator<String> units, String kind) {
        Estimate estimate = text.estimate();
        table.add(
                estimate.name(),
                units.apply(estimate.name()),
                text.number(estimate.value()),
                text.number(estimate.standardError()),
                text.number(estimate.robustStandardError()),
                text.interval(),
                kind + (kind.isEmpty() || text.note().isEmpty() ? "" : ", ") + text.note());
    }
}
