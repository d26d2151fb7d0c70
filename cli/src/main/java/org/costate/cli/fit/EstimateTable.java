package org.costate.cli.fit;

import java.util.StringJoiner;
import java.util.stream.Stream;
import org.costate.cli.common.TextTable;
import org.costate.results.internal.text.Digits;
import org.costate.results.internal.text.ShownInterval;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/** The table of parameters and reports. */
final class EstimateTable {
    private final Fit fit;
    private final boolean robust;
    private final TextTable table;

    EstimateTable(Fit fit) {
        this.fit = fit;
        robust = Stream.concat(fit.parameters().stream(), fit.reports().stream())
                .anyMatch(estimate -> !Double.isNaN(estimate.robustStandardError()));
        String interval = fit.profiles().isEmpty() ? "95% interval" : "95% profile interval";
        table = robust
                ? new TextTable("lrrrll", "parameter", "value", "std error", "robust error", interval)
                : new TextTable("lrrll", "parameter", "value", "std error", interval);
        fit.parameters().forEach(this::add);
        fit.problem().fixed().forEach((name, value) -> add(name, Digits.significant(value, 10), "", "", "", "fixed"));
        if (!fit.reports().isEmpty()) {
            table.add();
            table.add("report");
            fit.reports().forEach(this::add);
        }
    }

    private void add(Estimate estimate) {
        double value = estimate.value();
        ShownInterval interval = ShownInterval.of(estimate, fit);
        double error = interval.precision(estimate.standardError());
        add(
                estimate.name(),
                Digits.matching(value, value, error),
                Digits.matching(estimate.standardError(), value, error),
                Digits.matching(estimate.robustStandardError(), value, error),
                interval.exists() ? interval.text(value, error, 1) : Digits.NONE,
                note(estimate));
    }

    private String note(Estimate estimate) {
        StringJoiner note = new StringJoiner(", ");
        if (estimate.atBound()) {
            note.add("at bound");
        }
        if (fit.isDiagnosed() && !estimate.identifiable()) {
            note.add("not determined");
        }
        return note.toString();
    }

    private void add(String name, String value, String error, String robustError, String interval, String note) {
        if (robust) {
            table.add(name, value, error, robustError, interval, note);
        } else {
            table.add(name, value, error, interval, note);
        }
    }

    @Override
    public String toString() {
        return fit.parameters().isEmpty()
                        && fit.reports().isEmpty()
                        && fit.problem().fixed().isEmpty()
                ? ""
                : table.toString();
    }
}
