package org.costate.exchange.internal.petab;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.TextFiles;

/** One of PEtab's tab-separated files. */
record Tsv(List<String> header, List<TsvRow> rows) {
    static Tsv read(Path file, String... requiredColumns) {
        List<String> header = List.of();
        Map<String, Integer> columns = new HashMap<>();
        List<TsvRow> rows = new ArrayList<>();
        try {
            String name = file.toString();
            for (CsvRecord record : records(TextFiles.read(file))) {
                TsvRow row = row(name, columns, record);
                if (isBlankFrom(0, row)) {
                    continue;
                }
                if (header.isEmpty()) {
                    header = row.cells();
                    index(row, columns, requiredColumns);
                } else {
                    rows.add(checked(row, header));
                }
            }
        } catch (CsvParseException failure) {
            throw TextFiles.unreadable(file.toString(), failure);
        }
        if (header.isEmpty()) {
            throw new InputException(
                    file + ": the file is empty; it needs the columns " + String.join(", ", requiredColumns));
        }
        return new Tsv(header, rows);
    }

    /** Rows are read before Java has compiled anything, when a stream for each would take several times as long. */
    private static TsvRow row(String file, Map<String, Integer> columns, CsvRecord record) {
        String[] cells = new String[record.getFieldCount()];
        boolean spansLines = false;
        for (int column = 0; column < cells.length; column++) {
            spansLines |= record.getField(column).indexOf('\n') >= 0;
            cells[column] = record.getField(column).strip();
        }
        TsvRow row = new TsvRow(file, (int) record.getStartingLineNumber(), columns, Arrays.asList(cells));
        if (spansLines) {
            throw row.error("a quote is opened and not closed on this line; close it");
        }
        return row;
    }

    private static boolean isBlankFrom(int first, TsvRow row) {
        for (int column = first; column < row.cells().size(); column++) {
            if (!row.cells().get(column).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    private static CsvReader<CsvRecord> records(String text) {
        return CsvReader.builder()
                .fieldSeparator('\t')
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true)
                .ofCsvRecord(text);
    }

    private static void index(TsvRow header, Map<String, Integer> columns, String[] required) {
        for (int column = 0; column < header.cells().size(); column++) {
            String name = header.cells().get(column);
            if (!name.isEmpty() && columns.put(name, column) != null) {
                throw header.error("the column " + Excerpts.quote(name) + " stands twice; keep one");
            }
        }
        for (String name : required) {
            if (!columns.containsKey(name)) {
                throw header.error("the table has no column " + name + "; add it, and separate the columns by tabs");
            }
        }
    }

    private static TsvRow checked(TsvRow row, List<String> header) {
        if (!isBlankFrom(header.size(), row)) {
            throw row.error("this row has more cells than the header has columns; remove the extra tabs");
        }
        return row;
    }

    /** Writes rows of cells, quoted where they need it. */
    static String write(char separator, List<List<String>> rows) {
        StringWriter text = new StringWriter();
        try (CsvWriter writer = CsvWriter.builder()
                .fieldSeparator(separator)
                .lineDelimiter(LineDelimiter.LF)
                .build(text)) {
            rows.forEach(writer::writeRecord);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return text.toString();
    }

    /** Writes tables as one, with all their columns and one that is filled anew. */
    static String join(List<Tsv> tables, String column, Function<TsvRow, String> cell, String newName) {
        List<String> header = Stream.concat(
                        tables.stream().flatMap(table -> table.header().stream()), Stream.of(column))
                .filter(name -> !name.isEmpty() && (name.equals(column) || !name.equals(newName)))
                .distinct()
                .toList();
        List<List<String>> rows = new ArrayList<>();
        rows.add(header.stream()
                .map(name -> name.equals(column) ? newName : name)
                .toList());
        tables.stream()
                .flatMap(table -> table.rows().stream())
                .forEach(row -> rows.add(header.stream()
                        .map(name -> name.equals(column) ? cell.apply(row) : row.raw(name))
                        .toList()));
        return write('\t', rows);
    }
}
