package org.costate.cli.bench;

import java.util.List;
import java.util.Map;
import org.costate.cli.common.TextTable;
import org.costate.core.Problem;
import org.costate.core.Warning;
import org.costate.results.internal.json.Json;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Fit;
import org.jspecify.annotations.Nullable;

/**
 * The result of the command, as text and as JSON.
 *
 * @param times of the operations that were timed
 * @param fit the default fit, if it was asked for
 */
record Timings(
        Problem problem,
        Map<TimedOperation, Timing> times,
        @Nullable Fit fit,
        List<Warning> warnings) {
    private static final int FORMAT_VERSION = 1;
    private static final int DIGITS = 3;

    Json json() {
        Json medians = Json.object();
        Json ranges = Json.object();
        for (TimedOperation operation : TimedOperation.values()) {
            Timing time = times.get(operation);
            medians.with(operation.toString(), time == null ? null : time.median());
            ranges.with(operation.toString(), time == null ? null : new double[] {time.least(), time.most()});
        }
        return Json.object()
                .with("formatVersion", FORMAT_VERSION)
                .with("microseconds", medians)
                .with("ranges", ranges)
                .with("sumOfSquares", fit == null ? null : fit.sumOfSquares())
                .with("status", fit == null ? null : fit.status())
                .with("iterations", fit == null ? null : fit.iterations())
                .with("unknowns", problem.unknowns().size())
                .with("points", problem.points())
                .with("warnings", Json.warnings(warnings));
    }

    String text() {
        TextTable table = new TextTable("lrrrl", "Operation", "Time", "Range", "Over cost", "What is timed");
        Timing cost = times.get(TimedOperation.COST);
        times.forEach((operation, time) -> table.add(
                operation.toString(),
                duration(time.median()),
                time.least() == time.most() ? Digits.NONE : duration(time.least()) + " to " + duration(time.most()),
                cost == null ? Digits.NONE : Digits.significant(time.median() / cost.median(), DIGITS),
                operation.meaning()));
        return table + "\nUnknowns: " + problem.unknowns().size() + ". Points: " + problem.points()
                + ". Timed by JMH on one thread, on Java " + Runtime.version().feature() + ".\n" + fitLine();
    }

    private String fitLine() {
        return fit == null
                ? ""
                : "Fit: " + fit.status() + ". Iterations: " + fit.iterations() + ". Sum of squares: "
                        + Digits.significant(fit.sumOfSquares(), 6) + ".\n";
    }

    static String duration(double microseconds) {
        if (microseconds < 999.5) {
            return Digits.significant(microseconds, DIGITS) + " µs";
        }
        return microseconds < 999_500
                ? Digits.significant(microseconds / 1e3, DIGITS) + " ms"
                : Digits.significant(microseconds / 1e6, DIGITS) + " s";
    }
}
