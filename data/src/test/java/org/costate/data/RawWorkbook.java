package org.costate.data;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A workbook written part by part, for what no library would write. Each method changes it and returns it. */
final class RawWorkbook {
    static final String SHEET = "xl/worksheets/sheet1.xml";
    static final String STRINGS = "xl/sharedStrings.xml";

    final Map<String, String> parts = new TreeMap<>();

    /** Takes rows whose cells are the XML inside and after {@code <c}, such as {@code t="b"><v>1</v>}, or a bare value. */
    RawWorkbook(String... rows) {
        StringBuilder sheet = new StringBuilder("<worksheet><sheetData>");
        for (String row : rows) {
            sheet.append("<row>");
            for (String cell : row.split("\\|", -1)) {
                sheet.append("<c ").append(content(cell)).append("</c>");
            }
            sheet.append("</row>");
        }
        parts.put(SHEET, sheet + "</sheetData></worksheet>");
        parts.put("[Content_Types].xml", "<Types/>");
        parts.put("xl/workbook.xml", """
                <workbook xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main" xmlns:r="urn:r">\
                <sheets><sheet name="Log" r:id="a"/></sheets></workbook>""");
        parts.put(
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='/xl/worksheets/sheet1.xml'/></Relationships>");
    }

    private static String content(String cell) {
        if (cell.isEmpty() || cell.contains(">")) {
            return cell.isEmpty() ? ">" : cell;
        }
        return cell.matches("[-\\d.]+") ? "><v>" + cell + "</v>" : "t='inlineStr'><is><t>" + cell + "</t></is>";
    }

    RawWorkbook withProperty(String element) {
        parts.put("xl/workbook.xml", parts.get("xl/workbook.xml").replace("<sheets>", element + "<sheets>"));
        return this;
    }

    /** Makes style 1 a built-in format, given by its number, or a custom one. */
    RawWorkbook withFormat(String format) {
        boolean builtIn = format.matches("\\d\\d");
        parts.put(
                "xl/styles.xml",
                "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='" + format + "'/></numFmts>"
                        + "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf/><xf numFmtId='"
                        + (builtIn ? format : 164) + "'/></cellXfs></styleSheet>");
        return this;
    }

    RawWorkbook withMerged(String... ranges) {
        String list = "<mergeCell ref='" + String.join("'/><mergeCell ref='", ranges) + "'/>";
        parts.put(SHEET, parts.get(SHEET).replace("</sheetData>", "</sheetData><mergeCells>" + list + "</mergeCells>"));
        return this;
    }

    byte[] bytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return bytes.toByteArray();
    }
}
