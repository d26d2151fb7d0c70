package org.costate.data.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.Cells;
import org.costate.data.internal.cells.NumberText;

/**
 * Finds the rows that sum up others, where their labels stand in a column of text. There the label alone proves
 * nothing: "total" may be a series, "min" a unit, "SD" a state and "max" a remark. So a label marks summaries if its
 * rows hold that statistic of the rows above them, or if it comes once, at the end.
 */
final class SummaryRows {
    /** How many rows at the end may be statistics of other names, such as quartiles. */
    private static final int LONGEST_BLOCK = 16;

    /** How many rows of one label are recomputed, and in how many columns. */
    private static final int MOST_CHECKED = 20;

    private final List<Cells> columns;
    private final int size;
    private final List<Candidate> candidates = new ArrayList<>();
    private final BitSet labelled = new BitSet();
    private final BitSet summaries = new BitSet();
    private final Set<String> labels = new LinkedHashSet<>();
    private final Map<Integer, Figures> figures = new LinkedHashMap<>();

    /** The rows that have one label in one column. */
    private record Candidate(int column, String label, Statistic statistic, BitSet rows) {}

    /** A column's numbers, and for the labelled rows how far rounding may have moved each. */
    private record Figures(double[] values, Map<Integer, Double> rounding) {}

    SummaryRows(List<Cells> columns, int size) {
        this.columns = columns;
        this.size = size;
        for (int column = 0; column < columns.size(); column++) {
            if (columns.get(column).hasWords()) {
                findCandidates(column);
            }
        }
        candidates.forEach(candidate -> labelled.or(candidate.rows()));
        for (Candidate candidate : candidates) {
            if (isSummary(candidate)) {
                summaries.or(candidate.rows());
                labels.add(candidate.label());
            }
        }
        extendToBlocks();
        takeUnnamedTotal();
    }

    /** A last row whose label is like none before it, or missing, is a total in any language if it adds up. */
    private void takeUnnamedTotal() {
        int last = size - 1;
        if (last < 3 || !labelled.isEmpty()) {
            return;
        }
        for (Cells column : columns) {
            String label = column.hasWords() ? column.get(last) : "0";
            if (label.chars().noneMatch(Character::isDigit)
                    && !CellText.shape(label).equals(CellText.shape(column.get(last - 1)))) {
                labelled.set(last);
                if (holds(Statistic.SUM, last, 0, last)) {
                    summaries.set(last);
                    labels.add(label);
                }
                return;
            }
        }
    }

    static boolean namesStatistic(String label) {
        return Statistic.named(label) != null;
    }

    private void findCandidates(int column) {
        Map<String, Candidate> found = new LinkedHashMap<>();
        Set<String> ofData = new HashSet<>();
        String previous = "";
        Statistic statistic = null;
        int row = 0;
        for (String cell : columns.get(column)) {
            boolean repeated = cell.equals(previous);
            statistic = repeated ? statistic : Statistic.named(cell);
            if (statistic != null && (repeated || row == 0)) {
                ofData.add(cell);
            } else if (statistic != null && found.size() < 4 * LONGEST_BLOCK) {
                found.putIfAbsent(cell, new Candidate(column, cell, statistic, new BitSet()));
                found.get(cell).rows().set(row);
            }
            previous = cell;
            row++;
        }
        found.keySet().removeAll(ofData);
        candidates.addAll(found.values());
    }

    private boolean isSummary(Candidate candidate) {
        int first = candidate.rows().nextSetBit(0);
        if (candidate.rows().cardinality() == 1) {
            boolean atEnd = labelled.nextClearBit(first) == size;
            boolean leading = leads(candidate.column(), first);
            boolean plain = candidate.statistic().isPlain();
            // One letter is as likely the last of the samples A to N.
            boolean worded = candidate.label().length() > 1;
            if ((plain && (leading || (atEnd && closes(candidate.column(), first)))) || (leading && atEnd && worded)) {
                return true;
            }
        }
        int[] rows = candidate.rows().stream().limit(MOST_CHECKED).toArray();
        long agreeing =
                Arrays.stream(rows).filter(row -> agrees(candidate, row)).count();
        return 2 * agreeing > rows.length;
    }

    /** Tells whether a label is the first thing in its row. */
    private boolean leads(int column, int row) {
        return IntStream.range(0, column)
                .allMatch(left -> columns.get(left).get(row).isEmpty());
    }

    /** Tells whether a label is the last thing in its row; else it may belong to a figure beside the table. */
    private boolean closes(int column, int row) {
        return IntStream.range(column + 1, columns.size())
                .allMatch(right -> columns.get(right).get(row).isEmpty());
    }

    /** Tells whether a row holds the statistic of all rows above it, or of those since the last summary. */
    private boolean agrees(Candidate candidate, int row) {
        int end = labelled.previousClearBit(row) + 1;
        int start = end == 0 ? 0 : labelled.previousSetBit(end - 1) + 1;
        boolean extreme = candidate.statistic() == Statistic.MIN || candidate.statistic() == Statistic.MAX;
        // A remark such as "max" beside a measurement stands alone, where a summary has others beside it.
        if (extreme && end == row && !labelled.get(row + 1) && row + 1 < size) {
            return false;
        }
        return holds(candidate.statistic(), row, start, end) || holds(candidate.statistic(), row, 0, end);
    }

    private boolean holds(Statistic statistic, int row, int start, int end) {
        int agreeing = 0;
        for (int column = 0; column < Math.min(MOST_CHECKED, columns.size()); column++) {
            Figures own = figures.computeIfAbsent(column, this::figures);
            double[] above = IntStream.range(start, end)
                    .filter(other -> !labelled.get(other) && !Double.isNaN(own.values()[other]))
                    .mapToDouble(other -> own.values()[other])
                    .sorted()
                    .toArray();
            double value = own.values()[row];
            if (above.length < 2 || Double.isNaN(value)) {
                continue;
            }
            if (Math.abs(statistic.of(above) - value) <= own.rounding().getOrDefault(row, 0.0)) {
                agreeing += above[0] == above[above.length - 1] ? 0 : 1;
            } else if (above[0] != value || above[above.length - 1] != value) {
                // A column that is the same throughout, such as the number of a run, is only carried along.
                return false;
            }
        }
        return agreeing > 0;
    }

    private Figures figures(int column) {
        Figures read = new Figures(new double[size], new LinkedHashMap<>());
        int row = 0;
        for (String cell : columns.get(column)) {
            double point = NumberText.parse(cell, '.');
            char mark = Double.isNaN(point) || cell.matches("[^.]*,[^.]*") ? ',' : '.';
            read.values()[row] = mark == '.' ? point : NumberText.parse(cell, mark);
            if (labelled.get(row)) {
                int decimals = cell.indexOf(mark) < 0 ? 0 : cell.length() - 1 - cell.indexOf(mark);
                read.rounding().put(row, 0.5 * Math.pow(10, -decimals) + 1e-9 * Math.abs(read.values()[row]));
            }
            row++;
        }
        return read;
    }

    /** Statistics that could not be recomputed, or have unknown names, count where they stand beside known ones. */
    private void extendToBlocks() {
        for (Candidate candidate : candidates) {
            boolean follows = candidate.rows().stream().allMatch(this::isBesideSummary);
            if (follows && !summaries.isEmpty()) {
                summaries.or(candidate.rows());
                labels.add(candidate.label());
            }
        }
        candidates.stream()
                .filter(candidate -> labels.contains(candidate.label()) || isPlainAtEnd(candidate))
                .filter(candidate -> candidate.rows().length() >= size - LONGEST_BLOCK)
                .findFirst()
                .ifPresent(this::takeEnd);
    }

    /** Two statistics in a row near the end are a summary, even if their figures cannot be recomputed. */
    private boolean isPlainAtEnd(Candidate candidate) {
        int row = candidate.rows().nextSetBit(0);
        return candidate.rows().cardinality() == 1 && labelled.get(row + 1) && leads(candidate.column(), row);
    }

    private boolean isBesideSummary(int row) {
        int start = labelled.previousClearBit(row) + 1;
        int next = summaries.nextSetBit(start);
        return next >= 0 && next < labelled.nextClearBit(row);
    }

    /** Takes the rows from a summary to the end, if each has a label of its own that is like none of the data's. */
    private void takeEnd(Candidate candidate) {
        int start = candidate.rows().length() - 1;
        Set<String> shapes = new HashSet<>();
        Set<String> below = new LinkedHashSet<>();
        int row = 0;
        for (String cell : columns.get(candidate.column())) {
            if (row < start && !summaries.get(row)) {
                shapes.add(CellText.shape(cell));
            } else if (row >= start
                    && (cell.length() < 2 || shapes.contains(CellText.shape(cell)) || !below.add(cell))) {
                return;
            }
            row++;
        }
        // Below one summary and names such as "north", more names are as likely the next group.
        if (labelled.get(start + 1) || shapes.size() < start / 2 || start + 1 == size) {
            summaries.set(start, size);
            labels.addAll(below);
        }
    }

    /** Returns the rows that are no summary. */
    BitSet otherRows() {
        BitSet others = new BitSet();
        others.set(0, size);
        others.andNot(summaries);
        return others;
    }

    /** Returns the warning that rows are left out, given each row's line. */
    Optional<Warning> warning(int[] lines, ReadRequest request) {
        return summaries.isEmpty()
                ? Optional.empty()
                : Optional.of(warning(lines[summaries.nextSetBit(0)], List.copyOf(labels), request));
    }

    static Warning warning(int line, List<String> labels, ReadRequest request) {
        return request.warning(
                "summary-row",
                line,
                labels.stream().limit(LONGEST_BLOCK).map(Excerpts::quote).collect(Collectors.joining(", "))
                        + (labels.size() == 1 ? " was taken for the label of a summary" : " were taken for summaries")
                        + ", and every such row was skipped. If it holds measurements, give it another label.");
    }
}
