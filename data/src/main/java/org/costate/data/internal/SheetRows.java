package org.costate.data.internal;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.data.internal.cells.CellText;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet as text. A cell that is merged down several rows stands in each of them. */
final class SheetRows implements RowSource, Closeable {
    private final Workbook workbook;
    private final String part;
    private final ReadRequest request;
    private final XmlPart xml;
    private final SheetValues values;
    private final Map<Integer, MergedText> merged = new HashMap<>();
    private final List<Warning> warnings = new ArrayList<>();
    private @Nullable SheetSurvey survey;
    private int line;
    private int count;
    private int width;

    private record MergedText(String text, int lastRow) {}

    SheetRows(Workbook workbook, Workbook.Sheet sheet, ReadRequest request) throws IOException {
        this.workbook = workbook;
        this.part = sheet.part();
        this.request = request;
        xml = workbook.archive().stream(part);
        values = new SheetValues(workbook, request.options().decimalMark().orElse('.'));
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (xml.next()) {
            if (xml.name().equals("row") && xml.depth() == 3) {
                line = xml.attribute("r").isEmpty() ? line + 1 : Integer.parseInt(xml.attribute("r"));
                if (++count > request.limits().lines()) {
                    throw request.limits().tooManyLines(request.file());
                }
                String[] cells = cells();
                if (workbook.archive().mayHaveMerges(part)) {
                    spreadMerged(cells);
                }
                return Row.of(line, cells, false, null, request);
            }
        }
        return null;
    }

    /** A sheet stores no empty cells at a row's end, so each row is as wide as the widest so far. */
    private String[] cells() throws IOException {
        String[] cells = new String[width];
        int length = 0;
        int column = -1;
        for (int row = xml.depth(); xml.nextWithin(row); ) {
            if (!xml.name().equals("c")) {
                continue;
            }
            StoredCell cell = StoredCell.read(xml, column);
            column = cell.column();
            if (column >= request.limits().columns()) {
                throw request.limits().tooManyColumns(request.file(), line);
            }
            String text = isUncomputed(cell) ? CellText.uncomputed("" + cell.formula()) : values.text(cell);
            length += text.length();
            if (length > request.limits().lineLength()) {
                throw request.limits().lineTooLong(request.file(), line);
            }
            if (!text.isEmpty()) {
                width = Math.max(width, column + 1);
                cells = column < cells.length ? cells : Arrays.copyOf(cells, 2 * width);
                cells[column] = text;
            }
        }
        String[] all = Arrays.copyOf(cells, width);
        Arrays.setAll(all, index -> all[index] == null ? "" : all[index]);
        return all;
    }

    /** Programs that write formulas and cannot compute them save no result, or 0 for each. */
    private boolean isUncomputed(StoredCell cell) throws IOException {
        if (cell.formula() == null || !cell.holdsPlaceholder()) {
            return false;
        }
        String value = cell.value();
        boolean absent = value == null || (value.isEmpty() && !cell.type().equals("str"));
        return absent || (workbook.calculatesOnLoad() && !survey().isComputed(cell.column()));
    }

    private void spreadMerged(String[] cells) throws IOException {
        merged.values().removeIf(cell -> cell.lastRow() < line);
        // A row with nothing of its own is only the lower part of tall cells.
        if (!String.join("", cells).isEmpty()) {
            merged.forEach((column, cell) -> {
                cells[column] = cell.text();
                if (warnings.isEmpty() && CellText.isNumber(cell.text())) {
                    warnings.add(request.warning(
                            "repeated-cell",
                            line,
                            "the number " + Excerpts.quote(cell.text())
                                    + " is merged over several rows, and counts in each, as does any other like it."));
                }
            });
        }
        for (SheetSurvey.Merge merge : survey().mergesFrom(line)) {
            if (merge.column() < cells.length) {
                merged.put(merge.column(), new MergedText(cells[merge.column()], merge.lastRow()));
            }
        }
    }

    private SheetSurvey survey() throws IOException {
        if (survey == null) {
            survey = new SheetSurvey(workbook.archive(), part, request);
        }
        return survey;
    }

    @Override
    public List<Warning> warnings() {
        return warnings;
    }

    @Override
    public void close() throws IOException {
        xml.close();
    }
}
