package org.costate.data.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What only a pass over a whole sheet shows: which cells are merged, and which formulas were computed. */
final class SheetSurvey {
    /** What a range takes of the heap, with its place in the map. */
    private static final int BYTES_PER_MERGE = 120;

    private final Map<Integer, List<Merge>> mergesByRow = new HashMap<>();
    private final BitSet withFormula = new BitSet();
    private final BitSet withSeveral = new BitSet();
    private final BitSet withResult = new BitSet();

    /** A cell that reaches down to a later row. */
    record Merge(int column, int lastRow) {}

    SheetSurvey(Archive archive, String part, ReadRequest request) throws IOException {
        try (XmlPart xml = archive.stream(part)) {
            int column = -1;
            long merges = 0;
            while (xml.next()) {
                if (xml.name().equals("c")) {
                    StoredCell cell = StoredCell.read(xml, column);
                    column = cell.column();
                    see(cell);
                } else if (xml.name().equals("row")) {
                    column = -1;
                } else if (xml.name().equals("mergeCell")) {
                    if (++merges * BYTES_PER_MERGE > request.limits().memory()) {
                        throw request.limits().outOfMemory(request.file());
                    }
                    addMerge(xml.attribute("ref").replace("$", "").split(":", -1));
                }
            }
        }
    }

    private void see(StoredCell cell) {
        if (cell.formula() != null) {
            (withFormula.get(cell.column()) ? withSeveral : withFormula).set(cell.column());
            if (!cell.holdsPlaceholder()) {
                withResult.set(cell.column());
            }
        }
    }

    private void addMerge(String[] corners) throws IOException {
        if (corners.length == 2 && rowOf(corners[1]) > rowOf(corners[0])) {
            mergesByRow
                    .computeIfAbsent(rowOf(corners[0]), row -> new ArrayList<>())
                    .add(new Merge(StoredCell.columnOf(corners[0]), rowOf(corners[1])));
        }
    }

    private static int rowOf(String address) {
        return Integer.parseInt(address.replaceFirst("^\\D+", ""));
    }

    /** Returns the cells of a row that are merged with those below. */
    List<Merge> mergesFrom(int row) {
        return mergesByRow.getOrDefault(row, List.of());
    }

    /** Tells whether a column's formulas have real results. A lone 0 is believed if other columns have them. */
    boolean isComputed(int column) {
        return withResult.get(column) || (!withSeveral.get(column) && !withResult.isEmpty());
    }
}
