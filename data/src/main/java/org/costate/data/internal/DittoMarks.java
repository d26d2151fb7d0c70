package org.costate.data.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.costate.core.Warning;
import org.costate.core.internal.text.Excerpts;
import org.costate.data.internal.cells.CellText;
import org.jspecify.annotations.Nullable;

/** Rows in which each ditto mark is replaced by the cell above it. */
final class DittoMarks implements RowSource {
    /** The ditto mark of Unicode. */
    static final char MARK = '〃';

    private static final Set<String> MARKS =
            Set.of("" + MARK, "\"", "''", "”", "“", "„", "″", "»", "-\"-", "-//-", "ditto", "dito", "idem", "do.");
    private static final int LONGEST = 5;

    private final RowSource source;
    private final ReadRequest request;
    private @Nullable Row above;
    private @Nullable Warning repeated;

    DittoMarks(RowSource source, ReadRequest request) {
        this.source = source;
        this.request = request;
    }

    @Override
    public @Nullable Row next() throws IOException {
        Row row = source.next();
        if (row == null || row.isBlank()) {
            return row;
        }
        String[] cells = row.cells();
        for (int column = 0; column < cells.length && above != null; column++) {
            // Right below a header, " is the unit inch.
            if (isMark(cells[column]) && CellText.anyQuantity(above.cells())) {
                cells[column] = above.cell(column);
                noteRepeat(row, cells[column]);
            }
        }
        above = row.isComment() && !row.isCommentWithValues() ? above : row;
        return row;
    }

    private boolean isMark(String cell) {
        return !cell.isEmpty()
                && cell.length() <= LONGEST
                && !Character.isDigit(cell.charAt(cell.length() - 1))
                && MARKS.contains(cell)
                && !request.options().missing().contains(cell);
    }

    private void noteRepeat(Row row, String cell) {
        if (repeated == null && CellText.isNumber(cell)) {
            repeated = request.warning(
                    "repeated-cell",
                    row.line(),
                    "a ditto mark was read as " + Excerpts.quote(cell)
                            + ", and any other likewise as the cell above it.");
        }
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(source.warnings());
        if (repeated != null) {
            warnings.add(repeated);
        }
        return warnings;
    }
}
