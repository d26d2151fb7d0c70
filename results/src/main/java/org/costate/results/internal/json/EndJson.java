package org.costate.results.internal.json;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.core.internal.table.Series;
import org.costate.estimation.internal.binding.Regimen;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.results.internal.forecast.FinalState;
import org.costate.results.internal.forecast.FitBeginning;
import org.costate.results.internal.forecast.RunHistory;
import org.costate.solvers.internal.trust.ParameterErrors;

/** The members of a saved fit that a forecast goes on from, written and read. docs/forecasts.md describes them. */
final class EndJson {
    private EndJson() {}

    static Json of(FinalState end) {
        FitBeginning beginning = end.beginning();
        RunHistory history = end.history();
        ParameterErrors errors = end.errors();
        boolean finite = end.slopes().values().stream()
                .flatMap(row -> row.values().stream())
                .allMatch(Double::isFinite);
        return Json.object()
                .with("experiment", end.experiment())
                .with("time", end.time())
                .with("date", end.date())
                .with("step", end.step())
                .with("states", end.states())
                .with("inputs", end.inputs())
                .with("covariance", end.covariance())
                .with("slopes", finite ? end.slopes() : Map.of())
                .with(
                        "beginning",
                        beginning == null
                                ? null
                                : Json.object()
                                        .with("time", beginning.time())
                                        .with("samples", beginning.samples())
                                        .with("estimates", beginning.estimates()))
                .with("history", history == null ? null : of(history))
                .with("uncertainty", errors == null ? null : of(errors));
    }

    static FinalState end(JsonValue end) {
        return new FinalState(
                end.get("experiment").text(),
                end.get("time").number(),
                end.get("date").ifAny(JsonValue::text),
                end.get("step").numberOrNone(),
                end.get("states").map(JsonValue::number),
                end.get("inputs").map(JsonValue::number),
                end.get("covariance").map(row -> row.map(JsonValue::number)),
                end.get("slopes").map(row -> row.map(JsonValue::number)),
                end.get("beginning")
                        .ifAny(beginning -> new FitBeginning(
                                beginning.get("time").number(),
                                beginning.get("samples").map(sample -> sample.numbers(2)),
                                beginning.get("estimates").map(JsonValue::number))),
                end.get("history").ifAny(EndJson::history),
                end.get("uncertainty").ifAny(EndJson::errors));
    }

    static Json of(ParameterErrors errors) {
        return Json.object()
                .with("parameters", errors.names())
                .with("factor", errors.factor())
                .with("undetermined", errors.unseen())
                .with("quantile", errors.quantile())
                .with("noiseScale", errors.noiseScale());
    }

    static ParameterErrors errors(JsonValue errors) {
        List<String> names = errors.get("parameters").list(JsonValue::text);
        return new ParameterErrors(
                names,
                errors.get("factor").list(column -> column.numbers(names.size())),
                errors.get("undetermined").list(move -> move.numbers(names.size())),
                errors.get("quantile").number(),
                errors.get("noiseScale").number());
    }

    private static Json of(RunHistory history) {
        return Json.object()
                .with("start", history.start())
                .with("inputs", history.inputs().stream().map(EndJson::of).toList())
                .with("observed", history.observed().stream().map(EndJson::of).toList())
                .with("doses", history.rows().stream().map(EndJson::of).toList())
                .with("firsts", history.firsts())
                .with("conditions", history.conditions())
                .with("dosesAtEnd", history.dosesAtEnd());
    }

    private static RunHistory history(JsonValue history) {
        return new RunHistory(
                history.get("start").number(),
                history.get("inputs").list(EndJson::series),
                history.get("observed").list(EndJson::series),
                history.get("doses").list(EndJson::row),
                history.get("firsts").list(JsonValue::numberOrNone).stream()
                        .mapToDouble(first -> first)
                        .toArray(),
                history.get("conditions").map(JsonValue::number),
                (int) history.get("dosesAtEnd").number());
    }

    private static Json of(Series series) {
        return Json.object()
                .with("name", series.name())
                .with("time", series.times())
                .with("value", series.values())
                .with("line", Arrays.stream(series.lines()).asDoubleStream().toArray());
    }

    private static Series series(JsonValue series) {
        String name = series.get("name").text();
        double[] times = series.get("time").numbers();
        int[] lines = Arrays.stream(series.get("line").numbers(times.length))
                .mapToInt(line -> (int) line)
                .toArray();
        return new Series(name, name, series.file(), times, series.get("value").numbers(times.length), lines);
    }

    private static Json of(Regimen.Row row) {
        DoseRecord record = row.record();
        return Json.object()
                .with("time", row.time())
                .with("line", row.line())
                .with("beside", row.beside().stream().sorted().toList())
                .with("resets", record.resets())
                .with("steadyInterval", record.steadyInterval())
                .with(
                        "amounts",
                        record.amounts().stream()
                                .map(one -> Json.object()
                                        .with("statement", one.statement())
                                        .with("amount", one.amount())
                                        .with("rate", one.rate()))
                                .toList())
                .with("additional", row.additional())
                .with("interval", row.interval());
    }

    private static Regimen.Row row(JsonValue row) {
        List<DoseRecord.Amount> amounts = row.get("amounts")
                .list(one -> new DoseRecord.Amount(
                        (int) one.get("statement").number(),
                        one.get("amount").number(),
                        one.get("rate").number()));
        DoseRecord record = new DoseRecord(
                row.get("time").number(),
                Boolean.TRUE.equals(row.get("resets").value()),
                row.get("steadyInterval").numberOrNone(),
                amounts);
        return new Regimen.Row(
                record,
                row.file(),
                (int) row.get("line").number(),
                Set.copyOf(row.get("beside").list(JsonValue::text)),
                row.get("additional").number(),
                row.get("interval").numberOrNone());
    }
}
