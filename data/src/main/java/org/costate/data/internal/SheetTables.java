package org.costate.data.internal;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.costate.data.internal.Workbook.Sheet;
import org.costate.data.internal.cells.Conventions;

/**
 * Reads a table from one sheet of an {@code .xlsx} workbook. The sheets' XML is read here, since fastexcel shows
 * neither merged cells nor whether formulas were computed, and reads no ISO dates or Strict files.
 */
final class SheetTables {
    /** Other sheets are searched for tables only to warn of them, so that a few are enough. */
    private static final int MOST_NAMED = 20;

    private final Workbook workbook;
    private final ReadRequest request;

    private SheetTables(Workbook workbook, ReadRequest request) {
        this.workbook = workbook;
        this.request = request;
    }

    static Table read(InputStream source, ReadRequest request, Map<String, String> facts) throws IOException {
        byte[] packed = source.readNBytes(
                (int) Math.min(request.limits().memory() / 2, request.limits().unpacked()));
        if (source.read() >= 0) {
            throw request.limits().outOfMemory(request.file());
        }
        try (Archive archive = new Archive(packed, request)) {
            if (!archive.has("[Content_Types].xml")) {
                throw request.error(
                        0,
                        "this is a zip archive or an .ods file, not an .xlsx workbook. Unpack it, or save it as .xlsx"
                                + " or CSV.");
            }
            return new SheetTables(new Workbook(archive, request), request).firstTable(facts);
        } catch (InputException refusal) {
            throw refusal;
        } catch (IOException | RuntimeException damage) {
            // The readers of zip and XML meet damage with whatever exception comes first.
            throw new InputException(
                    request.file() + ": the workbook is damaged. Save it again as .xlsx, or as CSV.", damage);
        }
    }

    private Table firstTable(Map<String, String> facts) throws IOException {
        List<Sheet> sheets = workbook.sheets();
        List<Sheet> candidates = request.options()
                .sheet()
                .map(wanted -> List.of(named(wanted)))
                .orElse(sheets.stream().filter(Sheet::visible).toList());
        // One large part, named by thousands of sheets, would get round the limit on size.
        if (sheets.stream().map(Sheet::part).distinct().count() < sheets.size()) {
            throw new IOException("two sheets share a part");
        }
        for (int i = 0; i < candidates.size(); i++) {
            Sheet sheet = candidates.get(i);
            String position = (sheets.indexOf(sheet) + 1) + " of " + sheets.size();
            facts.put("sheet", Excerpts.quote(sheet.name()) + " (" + position + ")");
            Table table;
            try (SheetRows rows = new SheetRows(workbook, sheet, request)) {
                table = TableBuilder.build(rows, Conventions.WORKBOOK, request, facts);
            }
            if (table != null) {
                return withWarning(table, sheet, candidates.subList(i + 1, candidates.size()));
            }
        }
        throw request.error(
                0,
                "found no rows of numbers in " + names(candidates) + ". Choose a sheet with " + Setting.SHEET
                        + "; the workbook has " + names(sheets) + ".");
    }

    private Table withWarning(Table table, Sheet read, List<Sheet> later) throws IOException {
        List<Sheet> others = new ArrayList<>();
        for (int i = 0; i < later.size() && others.size() < MOST_NAMED; i++) {
            try (SheetRows rows = new SheetRows(workbook, later.get(i), request)) {
                if (Layout.find(Layout.head(rows, request), request) != null) {
                    others.add(later.get(i));
                }
            }
        }
        List<Warning> warnings = new ArrayList<>(table.warnings());
        if (!others.isEmpty()) {
            warnings.add(request.warning(
                    "other-sheets",
                    0,
                    "the sheet " + Excerpts.quote(read.name()) + " was read, but there is also data in " + names(others)
                            + ". Choose one with " + Setting.SHEET + "."));
        }
        return Table.of(table.file(), table.name(), table.naming(), table.columns(), table.lines(), warnings);
    }

    private Sheet named(String wanted) {
        List<Sheet> sheets = workbook.sheets();
        for (Sheet sheet : sheets) {
            if (wanted.strip().equalsIgnoreCase(sheet.name().strip())) {
                return sheet;
            }
        }
        if (wanted.matches("[1-9]\\d{0,5}") && Integer.parseInt(wanted) <= sheets.size()) {
            return sheets.get(Integer.parseInt(wanted) - 1);
        }
        throw request.error(
                0,
                "there is no sheet " + Excerpts.quote(wanted) + ". Give " + Setting.SHEET + " one of " + names(sheets)
                        + ".");
    }

    private static String names(List<Sheet> sheets) {
        return sheets.stream()
                .limit(MOST_NAMED)
                .map(sheet -> Excerpts.quote(sheet.name()))
                .collect(Collectors.joining(", "));
    }
}
