package org.costate.cli.fit;

import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.cli.common.Digits;
import org.costate.cli.common.TextTable;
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
        // The half-width of a profile may be far smaller than a standard error that the model's curvature has inflated.
        double error = DoubleStream.of(estimate.standardError(), (estimate.upper95() - estimate.lower95()) / 2)
                .filter(size -> size > 0 && Double.isFinite(size))
                .min()
                .orElse(Double.NaN);
        boolean hasInterval = !Double.isNaN(estimate.lower95()) || !Double.isNaN(estimate.upper95());
        DoubleFunction<String> end =
                number -> Double.isInfinite(number) ? "open" : Digits.matching(number, value, error);
        add(
                estimate.name(),
                Digits.matching(value, value, error),
                Digits.matching(estimate.standardError(), value, error),
                Digits.matching(estimate.robustStandardError(), value, error),
                hasInterval ? end.apply(estimate.lower95()) + " to " + end.apply(estimate.upper95()) : Digits.NONE,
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
