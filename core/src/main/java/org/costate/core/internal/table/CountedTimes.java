package org.costate.core.internal.table;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** Gives tables with no time a column t, which counts their rows from 0 in steps of one period. */
final class CountedTimes {
    private final BigDecimal period;
    private final boolean overrules;
    /** The groups of one file share its columns, and each fills its own rows of the new one. */
    private final Map<List<Column>, ArrayColumn> times = new HashMap<>();

    private CountedTimes(double period, boolean overrules) {
        // In decimals, three steps of 0.1 end at the 0.3 of another file or of a window.
        this.period = BigDecimal.valueOf(period);
        this.overrules = overrules;
    }

    /** If every table has a time, the user must mean to overrule it: it may be too coarse, as a date is for hourly rows. */
    static Experiments addTo(Experiments data, double period) {
        if (data.list().stream().anyMatch(experiment -> experiment.columns().containsKey("t"))) {
            throw new InputException("Both " + Setting.SAMPLE_PERIOD + " and " + Setting.COLUMN.to("t", "HEADER")
                    + " give the time. Keep one of them.");
        }
        CountedTimes counted = new CountedTimes(
                period,
                data.list().stream()
                        .flatMap(experiment -> experiment.tables().stream())
                        .allMatch(table -> ownTime(table).isPresent()));
        return data.map(experiment -> experiment.withTables(
                experiment.name(),
                experiment.tables().stream().map(counted::addTo).toList()));
    }

    private static Optional<Column> ownTime(Table table) {
        return table.namedTime()
                .or(() -> table.columns().stream()
                        .filter(column -> List.of(Column.Kind.DAYS, Column.Kind.DATES, Column.Kind.CLOCKS)
                                .contains(column.kind()))
                        .findFirst());
    }

    private Table addTo(Table table) {
        Optional<Column> own = ownTime(table);
        if (own.isPresent() && !overrules) {
            return table;
        }
        ArrayColumn time = times.computeIfAbsent(
                table.columns(), columns -> new ArrayColumn("t", new double[table.lines().length], false));
        for (int i = 0; i < table.rows().length; i++) {
            time.values()[table.rows()[i]] =
                    period.multiply(BigDecimal.valueOf(i)).doubleValue();
        }
        List<Warning> warnings = new ArrayList<>(table.warnings());
        own.ifPresent(column -> warnings.add(new Warning(
                "time-overruled",
                table.file() + ": " + Setting.SAMPLE_PERIOD + " takes the place of " + Excerpts.quote(column.header())
                        + ", so gaps and the order of its times are ignored. To thin out the rows, use "
                        + Setting.RESAMPLE + ".")));
        skippedLine(table).ifPresent(warnings::add);
        return new Table(
                table.file(),
                table.name(),
                table.naming(),
                table.columnsWith(time),
                table.lines(),
                table.rows(),
                table.groupColumn(),
                List.copyOf(warnings));
    }

    /** An empty line may stand for a sample that was lost, and every later instant would then be too early. */
    private static Optional<Warning> skippedLine(Table table) {
        int[] lines = table.lines();
        int[] rows = table.rows();
        int usual = IntStream.range(1, lines.length)
                .map(row -> lines[row] - lines[row - 1])
                .min()
                .orElse(1);
        return IntStream.range(1, rows.length)
                .filter(i -> rows[i] == rows[i - 1] + 1 && lines[rows[i]] - lines[rows[i - 1]] > usual)
                .mapToObj(i -> new Warning(
                        "uncounted-line",
                        table.place(rows[i]) + ": the line above is no row of data, so " + Setting.SAMPLE_PERIOD
                                + " gives it no instant. If a sample was lost there, write NA in its cells."))
                .findFirst();
    }
}
