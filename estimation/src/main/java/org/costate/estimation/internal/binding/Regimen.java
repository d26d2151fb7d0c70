package org.costate.estimation.internal.binding;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.costate.core.InputException;
import org.costate.core.internal.table.Series;
import org.costate.ode.internal.dynamics.DoseRecord;
import org.costate.ode.internal.dynamics.Grid;
import org.costate.ode.internal.dynamics.Instants;

/**
 * The rows of one experiment that give doses or reset the model.
 *
 * @param rows in the order of time, and within an instant in that of the file
 * @param others the instants of the other rows of their tables, which a simulation prints if nothing is observed
 * @param instants those of all samples and rows, ascending
 */
public record Regimen(List<Row> rows, List<Series> others, double[] instants) {
    public static final Regimen NONE = new Regimen(List.of(), List.of(), new double[0]);

    /** Each dose takes a stop of the grid, and about 200 bytes. */
    private static final int MOST_DOSES = 2_000_000;

    /**
     * One such row.
     *
     * @param beside the names of the series that stand in the same table
     * @param additional how many more doses follow, each an {@code interval} after the one before
     */
    public record Row(
            DoseRecord record, String file, int line, Set<String> beside, double additional, double interval) {
        public double time() {
            return record.time();
        }

        public Row at(double time) {
            return new Row(
                    new DoseRecord(time, record.resets(), record.steadyInterval(), record.amounts()),
                    file,
                    line,
                    beside,
                    additional,
                    interval);
        }

        public Row placed(String newFile, int newLine) {
            return new Row(record, newFile, newLine, beside, additional, interval);
        }

        String place() {
            return file + ":" + line;
        }

        private boolean isBelow(Series series, int sample) {
            return line > series.lines()[sample] && file.equals(series.file()) && beside.contains(series.name());
        }
    }

    /** A record with the row that it comes from. */
    private record Entry(DoseRecord record, Row row, boolean isAdditional) {}

    /** Returns the records from one instant to another, additional doses included, in the order in which they act. */
    public List<DoseRecord> records(double from, double to) {
        return entries(from, to).stream().map(Entry::record).toList();
    }

    /**
     * Returns the stop of each sample of a series, in a grid that has these records. As in NONMEM, a sample comes before
     * the doses on the rows below it, and before an additional dose of its instant.
     */
    public int[] stopsOf(Series series, Grid grid) {
        int[] stops = grid.stopsAt(series.times());
        if (rows.isEmpty() || stops.length == 0) {
            return stops;
        }
        List<Entry> entries = entries(series.times()[0], series.times()[stops.length - 1]);
        for (int sample = 0, first = 0; sample < stops.length; sample++) {
            double time = series.times()[sample];
            while (first < entries.size() && entries.get(first).record().time() < time) {
                first++;
            }
            boolean isLater = false;
            for (int i = first; i < entries.size() && entries.get(i).record().time() == time; i++) {
                isLater |= entries.get(i).isAdditional() || entries.get(i).row().isBelow(series, sample);
                stops[sample] -= isLater ? 1 : 0;
            }
        }
        return stops;
    }

    private List<Entry> entries(double from, double to) {
        List<Entry> entries = new ArrayList<>();
        double cancelled = Double.POSITIVE_INFINITY;
        for (int i = rows.size() - 1; i >= 0; i--) {
            Row row = rows.get(i);
            DoseRecord record = row.record();
            addAdditional(row, from, Math.min(to, Math.nextDown(cancelled)), entries);
            if (record.time() >= from && record.time() <= to) {
                entries.add(new Entry(record, row, false));
            }
            cancelled = record.resets() || record.isSteady() ? record.time() : cancelled;
        }
        Collections.reverse(entries);
        entries.sort(Comparator.<Entry>comparingDouble(entry -> entry.record().time())
                .thenComparing(Entry::isAdditional));
        return entries;
    }

    private void addAdditional(Row row, double from, double to, List<Entry> entries) {
        if (row.additional() == 0) {
            return;
        }
        double first = Math.max(1, Math.floor((from - row.record().time()) / row.interval()));
        double last = Math.min(row.additional(), Math.ceil((to - row.record().time()) / row.interval()));
        if (last - first + entries.size() > MOST_DOSES) {
            throw new InputException(row.place() + ": ADDL and II make more than " + MOST_DOSES
                    + " doses. Give fewer, or write them as a steady state with SS.");
        }
        for (long count = (long) first; count <= last; count++) {
            double time = instantOf(row, count);
            if (time >= from && time <= to) {
                entries.add(new Entry(row.record().repeatedAt(time), row, true));
            }
        }
    }

    /** Whether a sample comes before a dose must not hinge on rounding: three times 0.1 is the instant 0.3. */
    private double instantOf(Row row, long count) {
        double start = row.record().time();
        double time = BigDecimal.valueOf(row.interval())
                .multiply(BigDecimal.valueOf(count))
                .add(BigDecimal.valueOf(start))
                .doubleValue();
        double resolution = Instants.resolution(start, time);
        int near = Samples.countBefore(instants, time - resolution);
        return near < instants.length && instants[near] <= time + resolution ? instants[near] : time;
    }
}
