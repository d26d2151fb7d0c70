package org.costate.results.internal.text;

import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/** A quantity that a network's fit reports, in the units of the trade. */
public final class BuildingRow {
    private static final double HOUR = 3600;

    private BuildingRow() {}

    /** Returns its name, value, unit, 95% interval and a remark. */
    public static String[] of(Estimate report, String unit, Fit fit) {
        double scale = unit.equals("s") ? HOUR : unit.equals("J/K") ? (report.value() < 1e6 ? 1e3 : 1e6) : 1;
        String shownUnit = unit.equals("s") ? "h" : unit.equals("J/K") ? (scale == 1e3 ? "kJ/K" : "MJ/K") : unit;
        double value = report.value() / scale;
        // The interval follows the robust error where correlated residuals make that the larger.
        double widening = report.robustStandardError() > report.standardError()
                ? report.robustStandardError() / report.standardError()
                : 1;
        ShownInterval interval = ShownInterval.of(report, fit).widened(report.value(), widening);
        double error = interval.precision(widening * report.standardError()) / scale;
        return new String[] {
            label(report.name()),
            Digits.matching(value, value, error),
            shownUnit,
            interval.exists() ? interval.text(value, error, scale) : Digits.NONE,
            fit.isDiagnosed() && !report.identifiable() ? "not determined" : report.atBound() ? "at bound" : ""
        };
    }

    /** Returns the name of a report in plain words. */
    public static String label(String report) {
        return report.replaceFirst("^tau_", "time constant ")
                .replaceFirst("^heat_loss_", "heat loss, ")
                .replaceFirst("^(heat|total|solar)_", "$1 ");
    }
}
