package org.costate.cli.inspect;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Sentinels;
import org.costate.core.internal.table.Series;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.text.Excerpts;
import org.costate.results.internal.json.Json;
import org.jspecify.annotations.Nullable;

/**
 * What one column holds.
 *
 * @param range null unless it holds numbers that can all be read
 * @param fault why its numbers cannot be read, which is an error only if a model uses them
 */
record ColumnSummary(
        Source source,
        List<String> feeds,
        @Nullable DoubleSummaryStatistics range,
        @Nullable String fault) {
    static ColumnSummary of(Source source, List<String> feeds, Consumer<Warning> warnings) {
        Column column = source.column();
        if (column.kind() != Column.Kind.NUMBERS) {
            return new ColumnSummary(source, feeds, null, null);
        }
        try {
            // Only a time may be inf.
            boolean rests = feeds.contains("t")
                    && column.labels().stream().anyMatch(cell -> cell.matches("(?i)\\+?inf(inity)?|∞"));
            double[] values = rests
                    ? column.timeline(Map.of(), warnings).values()
                    : column.readings(warnings).values();
            String name = source.table().describe(source.index());
            if (!feeds.contains("t")) {
                Sentinels.warning(new Series(
                                name,
                                name,
                                source.table().file(),
                                values,
                                values,
                                source.table().lines()))
                        .ifPresent(warnings);
            }
            return new ColumnSummary(
                    source,
                    feeds,
                    Arrays.stream(values).filter(value -> !Double.isNaN(value)).summaryStatistics(),
                    null);
        } catch (InputException fault) {
            return new ColumnSummary(source, feeds, null, fault.getMessage());
        }
    }

    String[] cells() {
        boolean any = range != null && range.getCount() > 0;
        return new String[] {
            Integer.toString(source.index() + 1),
            Excerpts.shorten(source.column().header()),
            fault == null ? holds() : "faulty numbers",
            range == null ? "" : Long.toString(missing(range)),
            range != null && any ? Excerpts.rounded(range.getMin()) : "",
            range != null && any ? Excerpts.rounded(range.getMax()) : "",
            String.join(", ", feeds)
        };
    }

    Json json() {
        return Json.object()
                .with("header", source.column().header())
                .with("holds", holds())
                .with("missing", range == null ? null : missing(range))
                .with("least", range == null ? null : range.getMin())
                .with("greatest", range == null ? null : range.getMax())
                .with("feeds", feeds)
                .with("fault", fault);
    }

    private long missing(DoubleSummaryStatistics present) {
        Column column = source.column();
        long cells = column.isLongSeries()
                ? column.labels().stream().filter(cell -> !cell.isEmpty()).count()
                : source.table().lines().length;
        return cells - present.getCount();
    }

    private String holds() {
        return switch (source.column().kind()) {
            case NUMBERS -> source.column().isLongSeries() ? "a series" : "numbers";
            case DAYS, DATES -> "dates";
            case CLOCKS -> "times";
            case TEXT -> "text";
            case EMPTY -> "nothing";
        };
    }
}
