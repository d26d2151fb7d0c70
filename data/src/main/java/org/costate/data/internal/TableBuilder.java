package org.costate.data.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Excerpts;
import org.costate.data.internal.cells.CellColumn;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.Cells;
import org.costate.data.internal.cells.Conventions;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of a table's body into columns, and stops at a row whose cells cannot be placed. */
final class TableBuilder {
    /** A row's line and index, and its share of the arrays of a few parsed columns. */
    private static final int BYTES_PER_ROW = 48;

    private final ReadRequest request;
    private final char separator;
    private final Layout layout;
    private final int shift;
    private final Cells.Builder[] columns;

    /** The label, such as Total, that a row has to the right of the last column. */
    private final Cells.Builder margin = new Cells.Builder();

    private final RowFilter filter;
    private int[] lines = new int[64];
    private int count;
    private long bytes;
    private @Nullable Row lastFull;

    private TableBuilder(Layout layout, char separator, ReadRequest request) {
        this.request = request;
        this.separator = separator;
        this.layout = layout;
        Row header = layout.header();
        shift = layout.hasRowNames(separator == ',' || separator == Conventions.WORKBOOK) ? 1 : 0;
        int width = header == null ? widest(layout) : header.cells().length + shift;
        columns = new Cells.Builder[width];
        Arrays.setAll(columns, column -> new Cells.Builder());
        lastFull = header;
        filter = new RowFilter(layout, width, request, this::store);
    }

    /** Separators at the ends of the lines make no columns. */
    private static int widest(Layout layout) {
        return Math.min(
                layout.width(),
                layout.body().stream().mapToInt(Row::length).max().orElse(0));
    }

    /**
     * Reads all rows.
     *
     * @param separator the character between cells, or {@link Conventions#WORKBOOK}
     * @return null if they hold no table
     */
    static @Nullable Table build(RowSource source, char separator, ReadRequest request, Map<String, String> facts)
            throws IOException {
        RowSource rows = new DittoMarks(source, request);
        Layout layout = Layout.find(Layout.head(rows, request), request);
        if (layout == null) {
            return null;
        }
        TableBuilder builder = new TableBuilder(layout, separator, request);
        layout.body().forEach(builder::add);
        for (Row row = rows.next(); row != null; row = rows.next()) {
            builder.add(layout.markedLabels().resolve(row));
        }
        builder.filter.end();
        return builder.count == 0 ? null : builder.finish(facts, rows.warnings());
    }

    private void add(Row row) {
        checkQuotes(row);
        filter.add(row);
    }

    /** A quoted cell may span lines, but one whose lines look like rows has lost its closing quote. */
    private void checkQuotes(Row row) {
        for (int column = 0; column < row.cells().length && separator != Conventions.WORKBOOK; column++) {
            String cell = row.cell(column);
            int second = cell.indexOf('\n') + 1;
            if (second > 0 && cell.substring(second).lines().anyMatch(this::looksLikeRow)) {
                throw DelimitedRows.unclosedQuote(request, row.line());
            }
        }
    }

    private boolean looksLikeRow(String line) {
        String[] cells = line.split(Pattern.quote(String.valueOf(separator)), -1);
        Arrays.setAll(cells, column -> CellText.trim(cells[column].replace('"', ' ')));
        return cells.length >= Math.min(2, columns.length) && CellText.anyValue(cells);
    }

    private String[] placed(Row row) {
        // In a sheet no cell can slip, so what stands beside the table is a remark.
        if (row.length() > columns.length
                && separator != Conventions.WORKBOOK
                && !endsInRemark(row)
                && marginLabel(row).isEmpty()) {
            throw misfit(
                    row,
                    row.length(),
                    separator == ','
                            ? "If a number has a decimal comma or a text has a comma, put the cell in quotes."
                            : "Give every column a header, and put a cell that holds the separator in quotes.");
        }
        if (row.cells().length >= columns.length) {
            lastFull = row;
        } else if (row.spans() != null) {
            String[] aligned = lastFull == null ? null : BlankRows.align(row, lastFull);
            if (aligned == null || aligned.length != columns.length) {
                throw misfit(row, row.length(), "Blanks do not show which is missing: write NA in its place.");
            }
            return aligned;
        } else if (separator != Conventions.WORKBOOK && row.cells().length < Math.min(layout.width(), namedWidth())) {
            filter.warn(
                    "short-row",
                    row,
                    "this row ends after " + row.cells().length + " of " + columns.length
                            + " cells. Check that it was not cut off; the rest was read as missing, as in any other"
                            + " like it.");
        }
        return row.cells();
    }

    /** A remark after the last cell may have separators in it, or be set off by one. */
    private boolean endsInRemark(Row row) {
        String last = row.cell(columns.length - 1);
        return CellText.remarkStart(last) >= 0 || CellText.remarkStart(row.cell(columns.length)) == 0;
    }

    private String marginLabel(Row row) {
        String label = row.length() == columns.length + 1 ? row.cell(columns.length) : "";
        return !label.isEmpty() && SummaryRows.namesStatistic(label) ? label : "";
    }

    private int namedWidth() {
        Row header = layout.header();
        return header == null ? columns.length : header.length() + shift;
    }

    private InputException misfit(Row row, int cells, String remedy) {
        Row header = layout.header();
        return request.error(
                row.line(),
                "this row has " + cells + (cells == 1 ? " cell" : " cells") + ", but "
                        + (header == null ? "the others have " : "the header on line " + header.line() + " has ")
                        + (columns.length - shift) + ": "
                        + Excerpts.quote(String.join(separator < ' ' ? " " : String.valueOf(separator), row.cells()))
                        + ". " + remedy);
    }

    private void store(Row row) {
        String[] cells = placed(row);
        margin.add(marginLabel(row));
        bytes += BYTES_PER_ROW + columns.length;
        for (int column = 0; column < columns.length; column++) {
            String cell = column < cells.length ? cells[column] : "";
            columns[column].add(cell);
            bytes += cell.length();
        }
        if (bytes > request.limits().memory()) {
            throw request.limits().outOfMemory(request.file());
        }
        lines = count < lines.length ? lines : Arrays.copyOf(lines, count + count / 2);
        lines[count++] = row.line();
    }

    private Table finish(Map<String, String> facts, List<Warning> ofSource) {
        Row header = layout.header();
        Row units = layout.units();
        facts.put(
                "header",
                header == null
                        ? "none"
                        : "line " + header.line() + (units == null ? "" : ", units on line " + units.line()));
        List<String> names = names();
        List<Cells> all = Arrays.stream(columns).map(Cells.Builder::build).toList();
        SummaryRows summaries = new SummaryRows(
                Stream.concat(all.stream(), Stream.of(margin.build())).toList(), count);
        BitSet data = summaries.otherRows();
        List<Warning> warnings = new ArrayList<>(ofSource);
        summaries.warning(lines, request).ifPresent(filter::warn);
        warnings.addAll(filter.warnings());
        List<Cells> kept = new ArrayList<>();
        all.forEach(cells -> kept.add(cells.only(data)));
        while (kept.size() > 1
                && names.get(kept.size() - 1).isEmpty()
                && kept.get(kept.size() - 1).isEmpty()) {
            kept.remove(kept.size() - 1);
        }
        while (header == null && kept.size() > 1 && kept.get(0).isEmpty()) {
            kept.remove(0);
        }
        int[] rowLines = data.stream().map(row -> lines[row]).toArray();
        Conventions conventions = new Conventions(request.file(), rowLines, separator, request.options(), kept);
        List<Column> parsed = new ArrayList<>();
        for (int column = 0; column < kept.size(); column++) {
            parsed.add(new CellColumn(names.get(column), column, kept.get(column), conventions));
        }
        Table.Naming naming = header == null ? Table.Naming.NONE : Table.Naming.HEADER;
        return Table.of(request.file(), request.name(), naming, parsed, rowLines, warnings);
    }

    private List<String> names() {
        Row header = layout.header();
        Row units = layout.units();
        List<String> names = new ArrayList<>();
        for (int column = 0; column < columns.length; column++) {
            String name = header == null || column < shift ? "" : CellText.oneLine(header.cell(column - shift));
            boolean described = units != null && (units.spans() == null || units.cells().length == columns.length);
            names.add(
                    units != null && described
                            ? HeaderRows.withUnit(name, CellText.oneLine(units.cell(column)))
                            : name);
        }
        return names;
    }
}
