package org.costate.results.internal.page;

import java.util.StringJoiner;
import org.costate.results.internal.text.Digits;
import org.costate.results.internal.text.ShownInterval;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/**
 * An estimate with as many digits as its uncertainty supports. What does not exist is empty.
 *
 * @param scale the error that sets the digits
 */
record EstimateText(Estimate estimate, ShownInterval shown, double scale, String note) {
    static EstimateText of(Estimate estimate, Fit fit) {
        ShownInterval shown = ShownInterval.of(estimate, fit);
        StringJoiner note = new StringJoiner(", ");
        if (estimate.atBound()) {
            note.add("at its bound");
        }
        if (fit.isDiagnosed() && !estimate.identifiable()) {
            note.add("not determined");
        }
        return new EstimateText(estimate, shown, shown.precision(estimate.standardError()), note.toString());
    }

    String number(double number) {
        return Double.isNaN(number) ? "" : Digits.matching(number, estimate.value(), scale);
    }

    String interval() {
        return shown.exists() ? shown.text(estimate.value(), scale, 1) : "";
    }

    Verdict.Figure figure() {
        String detail = interval().isEmpty() ? "no interval" : "95%: " + interval();
        if (!note.isEmpty()) {
            detail = note;
        } else if (estimate.robustStandardError() > estimate.standardError()) {
            // The interval is known to be too narrow, and must not be the number that is taken away.
            detail = "robust standard error " + number(estimate.robustStandardError());
        }
        return new Verdict.Figure(
                estimate.name(), note.contains("not determined") ? "?" : number(estimate.value()), detail);
    }
}
