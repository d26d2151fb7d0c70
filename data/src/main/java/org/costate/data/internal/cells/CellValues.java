package org.costate.data.internal.cells;

import java.util.stream.Stream;

/**
 * The cells of a column without the remarks after them, and without a unit that they repeat.
 *
 * @param unit that of the first cells, or empty
 * @param strayRow the first row that has a number but not that unit, or -1
 */
record CellValues(Cells cells, String unit, int strayRow) {
    static CellValues of(Cells text, Conventions conventions) {
        boolean remarks = Stream.of("#", "//", "% ").anyMatch(text::mentions)
                && conventions
                        .options()
                        .commentMarks()
                        .map(marks -> !marks.isEmpty())
                        .orElse(true);
        Cells cells = remarks ? text.map(CellText::withoutRemark) : text;
        // Zero is often written with no unit.
        String[] units = cells.stream()
                .filter(cell -> !conventions.isMissing(cell) && !cell.equals("0"))
                .limit(2)
                .map(CellText::unitOf)
                .toArray(String[]::new);
        if (units.length < 2 || units[0].isEmpty() || units[1].isEmpty()) {
            return new CellValues(cells, "", -1);
        }
        String unit = units[0];
        Cells.Builder numbers = new Cells.Builder();
        int strayRow = -1;
        int row = 0;
        for (String cell : cells) {
            String number = withoutUnit(cell, unit);
            boolean fits = !conventions.isMissing(cell)
                    && (CellText.isNumber(CellText.limitOf(number))
                            || (!number.isEmpty() && conventions.isMissing(number)));
            boolean stray = !fits && !cell.equals("0") && !conventions.isMissing(cell);
            strayRow = strayRow < 0 && stray ? row : strayRow;
            numbers.add(fits ? number : cell);
            row++;
        }
        return new CellValues(numbers.build(), unit, strayRow);
    }

    /** Returns what stands beside the unit, or an empty text if the cell lacks it. */
    private static String withoutUnit(String cell, String unit) {
        if (cell.endsWith(unit)) {
            return CellText.trim(cell.substring(0, cell.length() - unit.length()));
        }
        return cell.startsWith(unit) ? CellText.trim(cell.substring(unit.length())) : "";
    }
}
