package org.costate.data.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Excerpts;
import org.costate.data.internal.cells.Conventions;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Reads one sheet of an {@code .xlsx} workbook. */
final class Workbooks {
    private Workbooks() {}

    static Table read(InputStream source, Job job, Map<String, String> facts) throws IOException {
        int most = (int) Math.min(job.limits().memory() / 2, job.limits().unpacked());
        byte[] packed = source.readNBytes(most);
        if (source.read() >= 0) {
            throw job.limits().outOfMemory(job.file());
        }
        try {
            checkParts(packed, job);
            try (ReadableWorkbook workbook =
                    new ReadableWorkbook(new ByteArrayInputStream(packed), new ReadingOptions(true, true))) {
                return read(workbook, job, facts);
            }
        } catch (InputException refusal) {
            throw refusal;
        } catch (IOException | RuntimeException damage) {
            // The library meets damaged XML with whatever exception comes first.
            throw new InputException(
                    job.file()
                            + ": the workbook is damaged, or in the Strict Open XML format. Save it again as an ordinary"
                            + " .xlsx, or as CSV.",
                    damage);
        }
    }

    /** The sizes that the parts declare refuse most bombs at once; unpacking then shows that they are true. */
    private static void checkParts(byte[] packed, Job job) throws IOException {
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(packed))
                .get()) {
            if (zip.getEntry("[Content_Types].xml") == null) {
                throw job.error(
                        0,
                        "this is a zip archive or an .ods file, not an .xlsx workbook. Unpack it, or save"
                                + " it as .xlsx or CSV.");
            }
            List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
            long room = job.limits().unpacked();
            for (ZipArchiveEntry part : parts) {
                if (part.getSize() < 0 || part.getSize() > room) {
                    throw job.limits().tooLarge(job.file(), job.limits().unpacked());
                }
                room -= part.getSize();
                // Sheets are streamed, but the strings that they share are held.
                if (part.getName().endsWith("sharedStrings.xml")
                        && part.getSize() > job.limits().memory() / 2) {
                    throw job.limits().outOfMemory(job.file());
                }
            }
            for (ZipArchiveEntry part : parts) {
                checkSize(zip, part);
            }
        }
    }

    private static void checkSize(ZipFile zip, ZipArchiveEntry part) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[16_384];
        long size = 0;
        try (InputStream content = zip.getInputStream(part)) {
            for (int count = content.read(buffer); count > 0 && size <= part.getSize(); count = content.read(buffer)) {
                checksum.update(buffer, 0, count);
                size += count;
            }
        }
        if (size != part.getSize() || checksum.getValue() != part.getCrc()) {
            throw new IOException(part.getName() + " is not what the archive declares");
        }
    }

    private static Table read(ReadableWorkbook workbook, Job job, Map<String, String> facts) throws IOException {
        List<Sheet> sheets = workbook.getSheets().toList();
        String wanted = job.options().sheet().orElse(null);
        List<Sheet> candidates = wanted != null
                ? List.of(named(sheets, wanted, job))
                : sheets.stream().filter(Workbooks::isVisible).toList();
        for (int i = 0; i < candidates.size(); i++) {
            Sheet sheet = candidates.get(i);
            facts.put(
                    "sheet",
                    Excerpts.quote(sheet.getName()) + " (" + (sheet.getIndex() + 1) + " of " + sheets.size() + ")");
            Table table;
            try (SheetRows rows = new SheetRows(sheet, workbook.isDate1904(), job)) {
                table = TableBuilder.build(rows, Conventions.WORKBOOK, job, facts);
            }
            if (table != null) {
                return withWarning(table, sheet, candidates.subList(i + 1, candidates.size()), job);
            }
        }
        throw job.error(
                0,
                "found no rows of numbers in " + names(candidates) + ". Choose a sheet with --sheet; the workbook has "
                        + names(sheets) + ".");
    }

    private static boolean isVisible(Sheet sheet) {
        return sheet.getVisibility() != SheetVisibility.HIDDEN && sheet.getVisibility() != SheetVisibility.VERY_HIDDEN;
    }

    private static Table withWarning(Table table, Sheet read, List<Sheet> later, Job job) throws IOException {
        List<Sheet> others = new ArrayList<>();
        for (Sheet sheet : later) {
            try (SheetRows rows = new SheetRows(sheet, false, job)) {
                if (Layout.find(Layout.head(rows, job), job) != null) {
                    others.add(sheet);
                }
            }
        }
        List<Warning> warnings = new ArrayList<>(table.warnings());
        if (!others.isEmpty()) {
            warnings.add(new Warning(
                    "other-sheets",
                    job.file() + ": the sheet " + Excerpts.quote(read.getName())
                            + " was read, but there is also data in " + names(others) + ". Choose one with --sheet."));
        }
        return Table.of(table.file(), table.name(), table.naming(), table.columns(), table.lines(), warnings);
    }

    private static Sheet named(List<Sheet> sheets, String wanted, Job job) {
        for (Sheet sheet : sheets) {
            if (wanted.strip().equalsIgnoreCase(String.valueOf(sheet.getName()).strip())) {
                return sheet;
            }
        }
        if (wanted.matches("[1-9]\\d{0,5}") && Integer.parseInt(wanted) <= sheets.size()) {
            return sheets.get(Integer.parseInt(wanted) - 1);
        }
        throw job.error(
                0, "there is no sheet " + Excerpts.quote(wanted) + ". Give --sheet one of " + names(sheets) + ".");
    }

    private static String names(List<Sheet> sheets) {
        return sheets.stream()
                .limit(20)
                .map(sheet -> Excerpts.quote(sheet.getName()))
                .collect(Collectors.joining(", "));
    }
}
