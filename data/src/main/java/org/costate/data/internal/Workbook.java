package org.costate.data.internal;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the sheets of an {@code .xlsx} file share: their list, the strings, the formats and the origin of dates. */
final class Workbook {
    /** Excel's own limit is 255. */
    private static final int LONGEST_FORMAT = 1000;

    private final Archive archive;
    private final List<Sheet> sheets = new ArrayList<>();
    private final List<String> strings = new ArrayList<>();
    private final List<CellFormat> styles = new ArrayList<>();
    private boolean from1904;
    private boolean calculatesOnLoad;

    /** A sheet, and the part of the archive that holds its cells. */
    record Sheet(String name, boolean visible, String part) {}

    private record Relationship(String id, String type, String part) {}

    Workbook(Archive archive, ReadRequest request) throws IOException {
        this.archive = archive;
        String main = partOf(relationships(""), "officeDocument", "xl/workbook.xml");
        if (main.endsWith(".bin")) {
            throw request.error(0, "this is a binary workbook (.xlsb). Save it as .xlsx or CSV.");
        }
        List<Relationship> related = relationships(main);
        readSheets(main, related);
        String sharedStrings = partOf(related, "sharedStrings", "xl/sharedStrings.xml");
        if (archive.has(sharedStrings)) {
            readStrings(sharedStrings);
        }
        String styleSheet = partOf(related, "styles", "xl/styles.xml");
        if (archive.has(styleSheet)) {
            readStyles(styleSheet);
        }
    }

    private static String partOf(List<Relationship> related, String type, String usual) {
        return related.stream()
                .filter(relationship -> relationship.type().endsWith("/" + type))
                .map(Relationship::part)
                .findFirst()
                .orElse(usual);
    }

    /** Returns the parts to which a part refers; those of the empty name are the archive's own. */
    private List<Relationship> relationships(String owner) throws IOException {
        String folder = owner.substring(0, owner.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + owner.substring(folder.length()) + ".rels";
        List<Relationship> related = new ArrayList<>();
        if (archive.has(list)) {
            try (XmlPart xml = archive.load(list)) {
                while (xml.next()) {
                    String part = resolve(folder, xml.attribute("Target"));
                    related.add(new Relationship(xml.attribute("Id"), xml.attribute("Type"), part));
                }
            }
        }
        return related;
    }

    private static String resolve(String folder, String target) {
        Deque<String> path = new ArrayDeque<>();
        for (String step : (target.startsWith("/") ? target : folder + target).split("[/\\\\]", -1)) {
            if (step.equals("..")) {
                path.pollLast();
            } else if (!step.isEmpty() && !step.equals(".")) {
                path.add(step);
            }
        }
        return String.join("/", path);
    }

    private void readSheets(String main, List<Relationship> related) throws IOException {
        Map<String, String> parts = new HashMap<>();
        related.forEach(relationship -> parts.put(relationship.id(), relationship.part()));
        try (XmlPart xml = archive.load(main)) {
            while (xml.next()) {
                switch (xml.name()) {
                    case "workbookPr" -> from1904 |= xml.isSet("date1904");
                    case "calcPr" -> calculatesOnLoad = xml.isSet("fullCalcOnLoad");
                    case "sheet" ->
                        sheets.add(new Sheet(
                                XmlPart.unescaped(xml.attribute("name")),
                                !xml.attribute("state").matches("hidden|veryHidden"),
                                parts.getOrDefault(xml.attribute("id"), "")));
                    default -> {}
                }
            }
        }
    }

    private void readStrings(String part) throws IOException {
        try (XmlPart xml = archive.load(part)) {
            while (xml.next()) {
                if (xml.name().equals("si")) {
                    strings.add(xml.richText());
                }
            }
        }
    }

    private void readStyles(String part) throws IOException {
        Map<Integer, CellFormat> custom = new HashMap<>();
        List<Integer> formatIds = new ArrayList<>();
        try (XmlPart xml = archive.load(part)) {
            // Named styles and conditional formats have elements of the same names, in sections of their own.
            String section = "";
            while (xml.next()) {
                section = xml.depth() == 2 ? xml.name() : section;
                String code = xml.attribute("formatCode");
                if (section.equals("numFmts") && xml.name().equals("numFmt") && code.length() < LONGEST_FORMAT) {
                    custom.put(formatId(xml), CellFormat.of(code));
                } else if (section.equals("cellXfs") && xml.name().equals("xf")) {
                    formatIds.add(formatId(xml));
                }
            }
        }
        formatIds.forEach(id -> styles.add(custom.getOrDefault(id, CellFormat.builtIn(id))));
    }

    private static int formatId(XmlPart xml) {
        String id = xml.attribute("numFmtId");
        return id.isEmpty() ? 0 : Integer.parseInt(id);
    }

    Archive archive() {
        return archive;
    }

    List<Sheet> sheets() {
        return sheets;
    }

    String string(int index) throws IOException {
        if (index < 0 || index >= strings.size()) {
            throw new IOException("there is no shared string " + index);
        }
        return strings.get(index);
    }

    CellFormat format(int style) {
        return style >= 0 && style < styles.size() ? styles.get(style) : CellFormat.NUMBER;
    }

    /** Tells whether days count from 1904, as on early Macs, and not from 1900. */
    boolean from1904() {
        return from1904;
    }

    /** Tells whether the writer left it to the spreadsheet to compute the formulas when it opens the file. */
    boolean calculatesOnLoad() {
        return calculatesOnLoad;
    }
}
