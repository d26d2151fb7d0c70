package org.costate.cli.report;

import java.util.List;
import java.util.stream.Stream;
import org.costate.cli.fit.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/** The tables of parameters and of the quantities derived from them. */
final class EstimateSection {
    private EstimateSection() {}

    static void add(Page page, Fit fit) {
        Table parameters = table("Parameter", fit.parameters(), fit);
        fit.problem()
                .fixed()
                .forEach((name, value) -> parameters.add(name, Digits.significant(value, 10), "", "", "", "fixed"));
        Table reports = table("Derived quantity", fit.reports(), fit);
        if (parameters.isEmpty() && reports.isEmpty()) {
            return;
        }
        page.section("Parameters");
        page.table(parameters);
        page.table(reports);
        if (Stream.concat(fit.parameters().stream(), fit.reports().stream())
                .anyMatch(estimate -> !Double.isNaN(estimate.robustStandardError()))) {
            page.paragraph("The standard errors and the intervals take the residuals as independent, which they are not"
                    + " here. The robust errors (Newey–West) allow for that.");
        }
    }

    private static Table table(String heading, List<Estimate> estimates, Fit fit) {
        String interval = fit.profiles().isEmpty() ? "95% interval" : "95% profile interval";
        Table table = new Table("lrrrrl", heading, "Value", "Standard error", "Robust error", interval, "");
        for (Estimate estimate : estimates) {
            EstimateText text = EstimateText.of(estimate, fit);
            table.add(
                    estimate.name(),
                    text.number(estimate.value()),
                    text.number(estimate.standardError()),
                    text.number(estimate.robustStandardError()),
                    text.interval(),
                    text.note());
        }
        return table;
    }
}
