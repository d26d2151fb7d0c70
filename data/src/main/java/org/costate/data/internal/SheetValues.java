package org.costate.data.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.DateColumn;
import org.costate.data.internal.cells.NumberText;

/** Writes the values of a workbook's cells as text: numbers with all their digits, and dates in ISO 8601. */
final class SheetValues {
    /** A day's fraction in a double is good to a microsecond or so, and spreadsheets show milliseconds at most. */
    private static final long MILLISECONDS_PER_DAY = 86_400_000;

    /** 31 December 9999. */
    private static final double LAST_DAY = 2_958_465;

    /** Under the format of a clock, a count of days below this is a duration, and not a date in 1900. */
    private static final double FIRST_YEAR = 367;

    private final Workbook workbook;
    private final char decimalMark;

    SheetValues(Workbook workbook, char decimalMark) {
        this.workbook = workbook;
        this.decimalMark = decimalMark;
    }

    String text(StoredCell cell) throws IOException {
        String value = cell.value() == null ? "" : CellText.trim(cell.value());
        if (value.isEmpty()) {
            return "";
        }
        return switch (cell.type()) {
            case "s" -> CellText.trim(workbook.string(Integer.parseInt(value)));
            case "b" -> String.valueOf(value.equals("1") || value.equalsIgnoreCase("true"));
            case "d" -> isoDate(value, workbook.format(cell.style()));
            case "", "n" -> number(value, workbook.format(cell.style()));
            default -> value;
        };
    }

    private String number(String value, CellFormat format) {
        double days = format == CellFormat.NUMBER ? Double.NaN : NumberText.parse(value, '.');
        if (!(Math.abs(days) <= LAST_DAY)) {
            // As a group's name, 1E-3 reads better as 0.001.
            boolean scientific = value.indexOf('E') > 0 && CellText.isNumber(value);
            return (scientific ? new BigDecimal(value).toString() : value).replace('.', decimalMark);
        }
        long milliseconds = Math.round(days * MILLISECONDS_PER_DAY);
        if (format == CellFormat.DURATION || (days < 0 && format == CellFormat.CLOCK)) {
            return duration(milliseconds);
        }
        if (days >= 0 && days < (format == CellFormat.CLOCK ? FIRST_YEAR : 1)) {
            return clock(milliseconds);
        }
        LocalDateTime origin = workbook.from1904()
                ? LocalDateTime.of(1904, 1, 1, 0, 0)
                : DateColumn.spreadsheetOrigin(days < 0 ? LAST_DAY : days);
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(origin.plus(milliseconds, ChronoUnit.MILLIS));
    }

    /** Excel converts from days when it saves a Strict file, and leaves the rounding error in up to 17 decimals. */
    private String isoDate(String value, CellFormat format) {
        String text = value.replaceFirst("(\\.\\d{9})\\d+", "$1").replaceFirst("^T", "");
        try {
            if (text.contains("P")) {
                return duration(rounded(Duration.parse(text)));
            }
            if (text.indexOf(':') == 2) {
                return clock(rounded(Duration.between(LocalTime.MIN, LocalTime.parse(text))));
            }
            LocalDateTime date = LocalDateTime.parse(text.contains("T") ? text : text + "T00:00");
            boolean timeAlone = format != CellFormat.DATE && date.getYear() == 1899 && date.getDayOfYear() >= 364;
            return timeAlone
                    ? clock(rounded(Duration.between(LocalTime.MIN, date.toLocalTime())))
                    : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                            date.plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS));
        } catch (DateTimeParseException withOffset) {
            // The column's reader knows more forms, and names the cell if this is none of them.
            return text;
        }
    }

    private static long rounded(Duration duration) {
        return duration.plusNanos(500_000).toMillis();
    }

    private static String duration(long milliseconds) {
        return Math.floorDiv(milliseconds, MILLISECONDS_PER_DAY) + " days "
                + clock(Math.floorMod(milliseconds, MILLISECONDS_PER_DAY));
    }

    private static String clock(long time) {
        return String.format(
                Locale.ROOT, "%d:%02d:%02d.%03d", time / 3_600_000, time / 60_000 % 60, time / 1000 % 60, time % 1000);
    }
}
