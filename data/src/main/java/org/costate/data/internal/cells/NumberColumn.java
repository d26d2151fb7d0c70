package org.costate.data.internal.cells;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.costate.core.Warning;
import org.costate.core.internal.table.Censoring;
import org.costate.core.internal.table.Readings;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** Reads a column as numbers, with the decimal mark that the column, or else its table, shows. */
final class NumberColumn {
    private static final Map<String, Double> SWITCHES = Map.of("true", 1.0, "false", 0.0, "on", 1.0, "off", 0.0);

    private static final Set<String> INFINITIES = Set.of("inf", "+inf", "infinity", "+infinity", "∞");

    private static final Set<String> BELOW_THE_LIMIT = Set.of("BLQ", "BQL", "BLOQ", "LOQ", "LLOQ", "LOD", "BDL");

    private final CellColumn column;
    private final Conventions conventions;
    private final boolean measured;
    private int provingRow = -1;
    private int doubtfulRow = -1;
    private String doubtful = "";
    private boolean hundreds;
    private Censoring[] censoring = {};

    /**
     * Prepares to read.
     *
     * @param measured false for times, among which a sentinel such as 999 is an instant like any other
     */
    NumberColumn(CellColumn column, boolean measured) {
        this.column = column;
        this.conventions = column.conventions();
        this.measured = measured;
    }

    static boolean isSwitch(String cell) {
        return SWITCHES.containsKey(cell.toLowerCase(Locale.ROOT));
    }

    /** Tells whether a cell is the time of a measurement at rest. */
    static boolean isInfinity(String cell) {
        return INFINITIES.contains(cell.toLowerCase(Locale.ROOT));
    }

    double[] read(Consumer<Warning> warnings) {
        return uncensored(readings(warnings), column);
    }

    /** Returns the numbers of a column, and refuses a censored cell. */
    static double[] uncensored(Readings readings, CellColumn column) {
        for (int row = 0; row < readings.censoring().length; row++) {
            if (readings.censoring()[row] != Censoring.NONE) {
                throw column.fault(
                        row,
                        column.cells().get(row),
                        "is censored, which only a cell of an observed column can be. Give a number there, or leave the cell empty.");
            }
        }
        return readings.values();
    }

    Readings readings(Consumer<Warning> warnings) {
        column.checkUnit();
        if (column.unit().equals("%")) {
            warnings.accept(new Warning(
                    "percent",
                    conventions.place(0) + ": " + column.describe(column.text().get(0))
                            + " and the cells below were read without the sign, so that 45% is 45, and not 0.45."));
        }
        Optional<Character> given = conventions.options().decimalMark();
        char mark = given.isPresent() ? given.get() : findMark();
        double[] sentinels = measured ? sentinels() : new double[0];
        char other = mark == '.' ? ',' : '.';
        boolean groupingShown = given.isPresent();
        int groupedRow = -1;
        double[] values = new double[column.cells().size()];
        int row = 0;
        for (String cell : column.cells()) {
            double value = number(cell, mark, row);
            if (!Double.isNaN(value) && cell.indexOf(other) >= 0) {
                groupingShown |= Conventions.markOf(cell) == mark;
                groupedRow = groupedRow < 0 ? row : groupedRow;
            }
            boolean isLimit = censoring.length > 0 && censoring[row] != Censoring.NONE;
            values[row++] = !isLimit && Arrays.binarySearch(sentinels, value + 0.0) >= 0 ? Double.NaN : value;
        }
        if (groupedRow >= 0 && !groupingShown && !(conventions.separator() == ',' && mark == '.')) {
            warnings.accept(new Warning(
                    "thousands-separator",
                    conventions.place(groupedRow) + ": "
                            + column.describe(column.cells().get(groupedRow))
                            + " was read as " + Excerpts.number(values[groupedRow]) + ", because other numbers have a"
                            + " decimal " + name(mark) + ". Confirm it with "
                            + (mark == '.' ? Setting.DECIMAL_POINT : Setting.DECIMAL_COMMA) + "."));
        }
        return new Readings(values, censoring);
    }

    private double[] sentinels() {
        List<String> marks = conventions.options().missing();
        double[] numbers = new double[marks.size()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = NumberText.parse(marks.get(i), Conventions.markOf(marks.get(i)) == ',' ? ',' : '.') + 0.0;
        }
        Arrays.sort(numbers);
        return numbers;
    }

    private double number(String cell, char mark, int row) {
        double value = NumberText.parse(cell, mark);
        if (Double.isFinite(value)) {
            return measured && conventions.options().missing().contains(cell) ? Double.NaN : value;
        }
        if (conventions.isMissing(cell)) {
            return Double.NaN;
        }
        double limit = NumberText.parse(CellText.limitOf(cell), mark);
        if (Double.isFinite(limit)) {
            if (censoring.length == 0) {
                censoring = new Censoring[column.cells().size()];
                Arrays.fill(censoring, Censoring.NONE);
            }
            censoring[row] = CellText.censoringOf(cell);
            return limit;
        }
        if (!measured && isInfinity(cell)) {
            return Double.POSITIVE_INFINITY;
        }
        Double state = measured ? SWITCHES.get(cell.toLowerCase(Locale.ROOT)) : null;
        if (state == null) {
            throw column.fault(row, cell, fault(cell, mark, value));
        }
        return state;
    }

    private String fault(String cell, char mark, double value) {
        if (Double.isInfinite(value)) {
            return "is too large a number. Correct it, or name it with " + Setting.MISSING
                    + " if it stands for no value.";
        }
        if (CellText.isNumber(CellText.limitOf(cell))) {
            return "does not have the decimal " + name(mark) + " that "
                    + (provingRow < 0 ? Setting.DECIMAL + " names" : "line " + conventions.line(provingRow) + " has")
                    + ". Use one decimal mark in the whole column.";
        }
        if (DateText.parse(cell) != null) {
            return "is a date or a time, not a number. Correct the cell, or choose another column with "
                    + Setting.COLUMN + ".";
        }
        if (CellText.censoringOf(cell) != Censoring.NONE || BELOW_THE_LIMIT.contains(cell.toUpperCase(Locale.ROOT))) {
            return "is not a number. Give the limit itself, as in <0.5, or name the cell with " + Setting.MISSING
                    + " to leave it out.";
        }
        if (cell.startsWith("(") && cell.endsWith(")")) {
            return "is not a number. If the brackets mean that it is negative, write a minus sign instead.";
        }
        return "is not a number. Correct the cell"
                + (cell.matches("[-+]?[\\d.,]+ ?[^\\d.,]+") ? " (a unit belongs in the header, or in every cell)" : "")
                + ", or name it with " + Setting.MISSING + " if it stands for no value.";
    }

    private char findMark() {
        int row = 0;
        for (String cell : column.cells()) {
            char mark = conventions.isMissing(cell) ? Conventions.UNKNOWN : Conventions.markOf(cell);
            if (mark != Conventions.UNKNOWN) {
                provingRow = row;
                return mark;
            }
            noteDoubt(CellText.limitOf(cell), row++);
        }
        return doubtfulRow < 0 ? '.' : settleDoubt();
    }

    private void noteDoubt(String cell, int row) {
        boolean marked = cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0;
        if (marked && (doubtfulRow < 0 || (cell.contains(",") && !doubtful.contains(","))) && CellText.isNumber(cell)) {
            doubtfulRow = row;
            doubtful = cell;
        }
        hundreds |= !marked && cell.length() == 3 && NumberText.parse(cell, '.') >= 100;
    }

    /** Every cell with a mark is like 1,234 or 1.234, which is a number with either decimal mark. */
    private char settleDoubt() {
        char separator = conventions.separator();
        char seen = doubtful.contains(",") ? ',' : '.';
        if (seen == '.' && (separator == ',' || separator == Conventions.WORKBOOK)) {
            return '.';
        }
        char shown = conventions.tableMark();
        // Beside 950, 1.234 is more likely a thousand and more, whatever the other columns show.
        if (shown != Conventions.UNKNOWN && !(shown == seen && hundreds)) {
            return shown;
        }
        // Semicolons are what spreadsheets write where the decimal mark is a comma.
        if (!hundreds && (seen == ',') == (separator == ';')) {
            return seen;
        }
        throw conventions.error(
                doubtfulRow,
                column.describe(doubtful) + " could be " + Excerpts.number(NumberText.parse(doubtful, '.')) + " or "
                        + Excerpts.number(NumberText.parse(doubtful, ',')) + ", and no other number settles it."
                        + " Give " + Setting.DECIMAL_POINT + " or " + Setting.DECIMAL_COMMA + ".");
    }

    private static String name(char mark) {
        return mark == '.' ? "point" : "comma";
    }
}
