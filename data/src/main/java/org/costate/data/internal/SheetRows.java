package org.costate.data.internal;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.DateColumn;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of a sheet as text: numbers with all their digits, and dates in ISO 8601. */
final class SheetRows implements Rows, AutoCloseable {
    private static final double MILLISECONDS_PER_DAY = 86_400_000;
    private static final double LAST_DAY = 2_958_465;

    private enum Format {
        NUMBER,
        DATE,
        CLOCK,
        DURATION
    }

    private final Stream<org.dhatim.fastexcel.reader.Row> stream;
    private final Iterator<org.dhatim.fastexcel.reader.Row> rows;
    private final boolean from1904;
    private final Job job;
    private final char decimalMark;
    private final Map<String, Format> formats = new HashMap<>();
    private int count;
    private int width;

    SheetRows(Sheet sheet, boolean from1904, Job job) throws IOException {
        this.stream = sheet.openStream();
        this.rows = stream.iterator();
        this.from1904 = from1904;
        this.job = job;
        this.decimalMark = job.options().decimalMark().orElse('.');
    }

    @Override
    public @Nullable Row next() {
        if (!rows.hasNext()) {
            return null;
        }
        org.dhatim.fastexcel.reader.Row row = rows.next();
        if (++count > job.limits().lines()) {
            throw job.limits().tooManyLines(job.file());
        }
        if (row.getCellCount() > job.limits().columns()) {
            throw job.limits().tooManyColumns(job.file(), row.getRowNum());
        }
        // A sheet stores no empty cells at a row's end, and has room for remarks beside the table.
        width = Math.max(width, row.getCellCount());
        String[] cells = new String[width];
        int length = 0;
        for (int column = 0; column < width; column++) {
            cells[column] = row.getOptionalCell(column).map(this::text).orElse("");
            length += cells[column].length();
            if (length > job.limits().lineLength()) {
                throw job.limits().lineTooLong(job.file(), row.getRowNum());
            }
        }
        return new Row(row.getRowNum(), cells, false, null);
    }

    private String text(Cell cell) {
        Object value = cell.getValue();
        String raw = cell.getRawValue();
        if (value instanceof BigDecimal number) {
            Format format = format(cell);
            double days = number.doubleValue();
            if (format == Format.NUMBER || !(days >= 0 && days <= LAST_DAY)) {
                return number.toString().replace('.', decimalMark);
            }
            return format == Format.DURATION || days < (format == Format.CLOCK ? 367 : 1) ? clock(days) : date(days);
        }
        if (cell.getType() == CellType.FORMULA && raw == null) {
            return "=" + cell.getFormula();
        }
        return CellText.trim(value != null ? value.toString() : Objects.requireNonNullElse(raw, ""));
    }

    private Format format(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31)) {
            return Format.DATE;
        }
        if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) {
            return id == 46 ? Format.DURATION : Format.CLOCK;
        }
        String code = cell.getDataFormatString();
        return code == null ? Format.NUMBER : formats.computeIfAbsent(code, SheetRows::format);
    }

    private static Format format(String code) {
        // Quoted text, escaped letters, colours and locales say nothing about the value.
        String letters = code.toLowerCase(Locale.ROOT).replaceAll("\"[^\"]*\"|[\\\\_*].", "");
        if (letters.matches(".*\\[(h+|m+|s+)].*")) {
            return Format.DURATION;
        }
        letters = letters.replaceAll("\\[[^]]*]|general|s\\.0+", "");
        if (letters.matches(".*[0#?].*")) {
            return Format.NUMBER;
        }
        if (letters.contains("y") || letters.contains("d")) {
            return Format.DATE;
        }
        return letters.contains(":") ? Format.CLOCK : Format.NUMBER;
    }

    /** A day's fraction in a double is good to a microsecond or so, and spreadsheets show milliseconds at most. */
    private String date(double days) {
        LocalDateTime origin = from1904 ? LocalDateTime.of(1904, 1, 1, 0, 0) : DateColumn.spreadsheetOrigin(days);
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                origin.plus(Math.round(days * MILLISECONDS_PER_DAY), ChronoUnit.MILLIS));
    }

    private static String clock(double days) {
        long time = Math.round(days * MILLISECONDS_PER_DAY);
        return String.format(
                Locale.ROOT, "%d:%02d:%02d.%03d", time / 3_600_000, time / 60_000 % 60, time / 1000 % 60, time % 1000);
    }

    @Override
    public void close() {
        stream.close();
    }
}
