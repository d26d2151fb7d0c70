package org.costate.data.internal;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.costate.core.InputException;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.DecodingReader;
import org.costate.core.internal.text.Setting;
import org.costate.data.internal.BlankRows.Joining;
import org.jspecify.annotations.Nullable;

/** Reads a table from text, with the separator under which its start makes the most sense. */
final class TextTables {

    /** Where two make equal sense, the weight decides. */
    private static final List<Splitting> CANDIDATES = List.of(
            new Splitting('\t', Joining.NONE, 1),
            new Splitting(';', Joining.NONE, 1),
            new Splitting(',', Joining.NONE, 0.99),
            new Splitting('|', Joining.NONE, 0.98),
            new Splitting(' ', Joining.DATES, 0.97),
            new Splitting(' ', Joining.NONE, 0.96),
            new Splitting(' ', Joining.ALL, 0.95));

    /** For a single column, whose commas are then decimal marks. */
    private static final Splitting WHOLE_LINES = new Splitting('\u001F', Joining.NONE, 0.8);

    private TextTables() {}

    private record Splitting(char separator, Joining joining, double weight) {
        RowSource rows(Reader text, String head, ReadRequest request) {
            return separator == ' '
                    ? new BlankRows(text, joining, request)
                    : new DelimitedRows(text, separator, head.contains(separator + " \""), request);
        }

        String name() {
            return switch (separator) {
                case '\t' -> "tab";
                case ';' -> "semicolon";
                case ',' -> "comma";
                case ' ' -> "blanks";
                case '\u001F' -> "none";
                default -> String.valueOf(separator);
            };
        }
    }

    static Table read(InputStream bytes, ReadRequest request, Map<String, String> facts) throws IOException {
        DecodingReader decoded = DecodingReader.of(
                bytes, request.file(), request.options().encoding().orElse(null));
        LimitedReader text = new LimitedReader(decoded, request);
        String head = text.head();
        refuseMarkup(head.stripLeading(), request);
        Splitting splitting = choose(head, request);
        facts.put("encoding", decoded.encoding());
        facts.put("separator", splitting.name());
        Table table = TableBuilder.build(splitting.rows(text, head, request), splitting.separator(), request, facts);
        if (table == null) {
            throw request.error(
                    0,
                    head.isBlank()
                            ? "the file is empty. Save or export it again."
                            : "found no rows of numbers. The file should hold a header, and below it one row for each"
                                    + " instant; if it does, name its separator with " + Setting.SEPARATOR + ".");
        }
        facts.put("encoding", decoded.encoding());
        return table;
    }

    private static void refuseMarkup(String head, ReadRequest request) {
        String start = head.substring(0, Math.min(head.length(), 10)).toLowerCase(Locale.ROOT);
        for (String mark : List.of("<?xml", "<!doctype", "<html", "<table", "{\"", "{\n", "[{", "[\n", "[[")) {
            if (start.startsWith(mark)) {
                throw request.error(
                        0, "this is " + (mark.startsWith("<") ? "HTML or XML" : "JSON") + ". Save it as CSV.");
            }
        }
    }

    private static Splitting choose(String head, ReadRequest request) throws IOException {
        Character given = request.options().separator().orElse(declared(head));
        if (given != null && given != ' ') {
            return new Splitting(given, Joining.NONE, 1);
        }
        List<Splitting> candidates = new ArrayList<>();
        for (Splitting candidate : CANDIDATES) {
            boolean blanks = candidate.separator() == ' ';
            if (given != null ? blanks : head.indexOf(candidate.separator()) >= 0 || (blanks && head.contains("\t"))) {
                candidates.add(candidate);
            }
        }
        if (given == null) {
            candidates.add(WHOLE_LINES);
        }
        Splitting best = candidates.get(0);
        double bestScore = 0;
        for (Splitting candidate : candidates) {
            Layout layout = tryOut(candidate, head, request);
            double score = layout == null ? 0 : candidate.weight() * layout.sense();
            if (score > bestScore) {
                best = candidate;
                bestScore = score;
            }
        }
        return best;
    }

    private static @Nullable Layout tryOut(Splitting candidate, String head, ReadRequest request) throws IOException {
        try {
            RowSource rows = new DittoMarks(candidate.rows(new StringReader(head), head, request), request);
            return Layout.find(Layout.head(rows, request), request);
        } catch (InputException beyondLimits) {
            if (candidate.separator() == ' ' && head.matches("(?s).*[,;\\t].*")) {
                // A row of another dialect may have more words than a table may have columns.
                return null;
            }
            throw beyondLimits;
        }
    }

    /** Excel's own hint is a first line such as {@code sep=;}. */
    private static @Nullable Character declared(String head) {
        int start = head.startsWith("\"") ? 1 : 0;
        boolean hinted = head.regionMatches(true, start, "sep=", 0, 4) && head.length() > start + 4;
        return hinted && ",;\t| ".indexOf(head.charAt(start + 4)) >= 0 ? head.charAt(start + 4) : null;
    }
}
