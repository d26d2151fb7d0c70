package org.costate.exchange.internal.translation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.costate.core.Warning;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.TextFiles;
import org.costate.exchange.internal.math.Origin;

/** The lines of a model text, in sections. What comes from a file as free text stays inside a comment of one line. */
final class Sheet {
    private static final int LONGEST_NOTE = 200;
    private static final int NOTE_COLUMN = 48;

    /** The sections, in the order of the text. */
    enum Section {
        PARAMETERS("Unknowns"),
        CONSTANTS("Constants"),
        FUNCTIONS("Functions"),
        INITIAL_VALUES("Initial values"),
        DEFINITIONS("Definitions"),
        REACTIONS("Reactions"),
        EQUATIONS("Equations"),
        EVENTS("Events"),
        OBSERVATIONS("Measurements");

        private final String heading;

        Section(String heading) {
            this.heading = heading;
        }
    }

    private record Line(String statement, String note, Origin origin) {}

    private final Map<Section, List<Line>> sections = new TreeMap<>();
    private long length;

    void add(Section section, String statement, String note, Origin origin) {
        length += statement.length();
        if (length > TextFiles.LARGEST) {
            throw origin.error("with this, the model's formulas have more than " + TextFiles.LARGEST
                    + " characters; make it smaller");
        }
        sections.computeIfAbsent(section, ignored -> new ArrayList<>()).add(new Line(statement, note, origin));
    }

    /** Returns the text. With origins, the messages of the engine name the places in the files that it was made from. */
    String text(String title, List<Warning> warnings, boolean withOrigins) {
        StringBuilder text = new StringBuilder();
        if (!title.isEmpty()) {
            text.append("# ").append(note(title)).append('\n');
        }
        for (Warning warning : warnings) {
            text.append(withOrigins ? ModelText.WARNING + warning.code() + " " : "# ")
                    .append(oneLine(warning.message()))
                    .append('\n');
        }
        sections.forEach((section, lines) -> {
            text.append(text.isEmpty() ? "# " : "\n# ").append(section.heading).append('\n');
            for (Line line : lines) {
                String comment = (line.note().isEmpty() ? "" : "# " + note(line.note()) + " ")
                        + (withOrigins
                                ? ModelText.ORIGIN + oneLine(line.origin().place())
                                : "");
                String gap =
                        " ".repeat(Math.max(2, NOTE_COLUMN - line.statement().length()));
                text.append((line.statement() + gap + comment).strip()).append('\n');
            }
        });
        return text.toString();
    }

    private static String note(String text) {
        String line = oneLine(text).replace("#@", "# @");
        return line.codePointCount(0, line.length()) <= LONGEST_NOTE
                ? line
                : line.substring(0, line.offsetByCodePoints(0, LONGEST_NOTE)) + "...";
    }

    private static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]+", " ");
    }
}
