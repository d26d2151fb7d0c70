package org.costate.data.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.costate.core.internal.table.Headers;
import org.costate.data.internal.cells.CellText;
import org.costate.data.internal.cells.CellText.Content;
import org.jspecify.annotations.Nullable;

/** Where the header and the body of a table stand among the first rows of a file. */
final class Layout {
    /** How many rows of values are enough to judge by. */
    static final int SAMPLE = 80;

    private static final int MOST_ROWS = 2000;
    private static final int MOST_CELLS = 200_000;
    private static final int MOST_STRAY_ROWS = 3;
    private static final int MOST_DESCRIBING_ROWS = 3;

    private final List<Row> rows;
    private final BodyProfile profile;
    private final MarkedLabels markedLabels;
    private int headerIndex = -1;
    private @Nullable Row header;
    private int bodyStart;

    private Layout(List<Row> rows, BodyProfile profile, MarkedLabels markedLabels) {
        this.markedLabels = markedLabels;
        this.rows = rows;
        this.profile = profile;
    }

    /** Takes rows until they reach well into the body, without the empty ones and those above a given header. */
    static List<Row> head(RowSource source, ReadRequest request) throws IOException {
        List<Row> head = new ArrayList<>();
        int firstLine = request.options().headerLine().orElse(0);
        int valued = 0;
        long cells = 0;
        while (valued < SAMPLE && head.size() < MOST_ROWS && (cells < MOST_CELLS || head.size() < 8)) {
            Row row = source.next();
            if (row == null) {
                break;
            }
            if (row.line() < firstLine || row.isBlank()) {
                continue;
            }
            if (isProse(row) && head.size() > 8 && isProse(head.get(head.size() - 1))) {
                // Of a long run of comments only the last can be the header.
                cells -= head.remove(head.size() - 1).cells().length;
            }
            head.add(row);
            cells += row.cells().length;
            valued += !row.isComment() && CellText.anyQuantity(row.cells()) ? 1 : 0;
        }
        return head;
    }

    private static boolean isProse(Row row) {
        return row.isComment() && !row.isCommentWithValues();
    }

    /** Returns the layout, or null if the rows hold no table. */
    static @Nullable Layout find(List<Row> sample, ReadRequest request) {
        MarkedLabels markedLabels = new MarkedLabels(sample, request);
        List<Row> head = sample.stream().map(markedLabels::resolve).toList();
        BodyProfile profile = new BodyProfile(head, request.options().missing());
        if (profile.valueColumns() == 0) {
            return null;
        }
        Layout layout = new Layout(head, profile, markedLabels);
        int given = request.options().headerLine().orElse(-1);
        if (given > 0) {
            layout.useHeader(0);
        } else if (given < 0) {
            layout.search();
        }
        return layout;
    }

    private void search() {
        int body = nextBody(0);
        int names = namesAbove(body);
        int later = laterNames(body, names);
        if (later >= 0) {
            names = later;
        }
        if (names >= 0) {
            useHeader(timedAbove(climb(names)));
            return;
        }
        bodyStart = body;
        // A mistyped first row is still a row.
        while (bodyStart > 0 && isFull(rows.get(bodyStart - 1)) && isMistyped(bodyStart - 1)) {
            bodyStart--;
        }
        for (int row = bodyStart - 1; row >= Math.max(0, bodyStart - 2) && header == null; row--) {
            Row candidate = rows.get(row);
            if (candidate.isComment() ? isCommentedHeader(candidate) : isFull(candidate)) {
                useHeader(row);
            }
        }
    }

    private boolean isMistyped(int row) {
        return profile.count(row, Content.VALUE) > 0 && !profile.beginsWithWord(row);
    }

    private boolean isCommentedHeader(Row comment) {
        Row names = HeaderRows.uncommented(comment);
        return isFull(names) && !CellText.anyValue(names.cells()) && names.filled() >= profile.valueColumns() - 1;
    }

    private boolean isFull(Row row) {
        return row.cells().length == profile.width() && row.filled() >= profile.valueColumns() - 1;
    }

    private int nextBody(int from) {
        for (int row = from; row < rows.size(); row++) {
            if (profile.isBody(row)) {
                return row;
            }
        }
        // Every row has a fault, which is reported when its column is used.
        for (int row = from; row < rows.size(); row++) {
            if (isMistyped(row)) {
                return row;
            }
        }
        return rows.size();
    }

    private int namesAbove(int body) {
        int best = -1;
        for (int row = body - 1; row >= 0; row--) {
            // A short note may stand between the header and the body.
            if (isNames(row)
                    && (best < 0
                            || (best - row <= 2
                                    && 2 * rows.get(best).filled()
                                            <= rows.get(row).filled()
                                    && rows.get(best).filled() < profile.valueColumns()))) {
                best = row;
            }
        }
        return best;
    }

    /** Details of the export, such as a date or a count, may look like rows of the body and stand above the header. */
    private int laterNames(int body, int earlier) {
        boolean settled = earlier >= 0 && HeaderRows.namesTime(rows.get(earlier));
        int full = 0;
        for (int row = body; row < rows.size() && full <= MOST_STRAY_ROWS; row++) {
            boolean complete = isNames(row) && rows.get(row).filled() >= Math.max(2, profile.valueColumns());
            boolean better = earlier < 0
                    || rows.get(earlier).filled() < rows.get(row).filled()
                    || (!settled && HeaderRows.namesTime(rows.get(row)));
            if (complete && better && rows.size() - nextBody(row) > full) {
                return namesAbove(nextBody(row));
            }
            if (profile.isBody(row) && profile.count(row, Content.VALUE) == profile.valueColumns()) {
                full += settled ? MOST_STRAY_ROWS + 1 : 1;
            }
        }
        return -1;
    }

    private boolean isNames(int index) {
        Row row = rows.get(index);
        boolean numbered = Headers.timeRank(row.cell(profile.firstValueColumn())) < Headers.NO_TIME
                && row.filled() >= Math.max(3, profile.valueColumns());
        if (profile.count(index, Content.TEXT) == 0 || (profile.count(index, Content.VALUE) > 0 && !numbered)) {
            return false;
        }
        if (row.spans() != null && row.cells().length > profile.width()) {
            return false;
        }
        if (row.filled() == 1 && profile.valueColumns() > 1) {
            return profile.valueColumns() == 2
                    && (row.cell(0).isEmpty() || rows.get(rows.size() - 1).quoted());
        }
        return 2 * row.filled() >= Math.min(profile.valueColumns(), 6) && !isMistypedOnly(row);
    }

    /** Tells whether every cell is a number with a slip in it, or with a unit after it. */
    private static boolean isMistypedOnly(Row row) {
        return Arrays.stream(row.cells()).allMatch(cell -> cell.isEmpty() || Character.isDigit(cell.charAt(0)));
    }

    private int climb(int names) {
        int row = names;
        while (row > 0 && HeaderRows.describes(rows.get(row), asNames(row - 1))) {
            boolean commented = rows.get(row - 1).isComment();
            if (commented ? !isCommentedHeader(rows.get(row - 1)) : !isNames(row - 1) || isTooWide(row - 1)) {
                break;
            }
            row--;
        }
        return row;
    }

    /** Loggers put rows of units and of processing below the names, and these may be all but empty. */
    private int timedAbove(int names) {
        Row found = rows.get(names);
        for (int row = names - 1; row >= 0 && !HeaderRows.namesTime(found); row--) {
            Row above = rows.get(row);
            if (found.line() - above.line() > MOST_DESCRIBING_ROWS
                    || above.cells().length != found.cells().length
                    || CellText.anyValue(above.cells())) {
                break;
            }
            if (HeaderRows.namesTime(above) && isNames(row) && above.filled() > found.filled()) {
                return row;
            }
        }
        // Campbell's TOA5 format has its names on the second line, whatever they are.
        return names > 1 && rows.get(0).cell(0).equals("TOA5") && isNames(1) ? 1 : names;
    }

    /** A title with more cells than the table has columns names none of them. */
    private boolean isTooWide(int row) {
        return rows.get(row).length()
                > Math.max(profile.width(), rows.get(row + 1).cells().length);
    }

    private Row asNames(int row) {
        return rows.get(row).isComment() ? HeaderRows.uncommented(rows.get(row)) : rows.get(row);
    }

    private void useHeader(int index) {
        headerIndex = index;
        header = asNames(index);
        bodyStart = index + 1;
        while (bodyStart < rows.size() && describesColumns(bodyStart)) {
            bodyStart++;
        }
        // Where rows have no time, a lost sample still takes its instant.
        while (bodyStart > index + 1 && isLostSample(bodyStart - 1)) {
            bodyStart--;
        }
    }

    /** Tells whether a row holds only marks such as NA or -999. Dashes alone are as likely a row of units. */
    private boolean isLostSample(int row) {
        return profile.count(row, Content.TEXT) + profile.count(row, Content.VALUE) == 0
                && !rows.get(row).isComment()
                && rows.get(row).first().chars().anyMatch(Character::isLetterOrDigit);
    }

    private boolean describesColumns(int row) {
        if (rows.get(row).isCommentWithValues() && rows.get(row).cells().length == profile.width()) {
            return false;
        }
        boolean words = profile.count(row, Content.VALUE) == 0 && !isMistypedOnly(rows.get(row));
        // The unit of a pure number is sometimes given as 1.
        return words
                || (HeaderRows.isUnit(rows.get(row).cell(profile.firstValueColumn()))
                        && row == headerIndex + 1
                        && onlyOnes(rows.get(row)));
    }

    private static boolean onlyOnes(Row row) {
        return Arrays.stream(row.cells()).allMatch(cell -> cell.equals("1") || CellText.type(cell) != Content.VALUE);
    }

    @Nullable
    Row header() {
        return header;
    }

    /** Returns the row of units below the header, if there is one. */
    @Nullable
    Row units() {
        if (header == null || headerIndex + 1 == bodyStart || profile.count(headerIndex + 1, Content.TEXT) == 0) {
            return null;
        }
        return rows.get(headerIndex + 1);
    }

    /** Returns the rows above the header that look like data: they begin with a value, and hold another. */
    List<Row> strayRows() {
        return rows.subList(0, Math.max(0, headerIndex)).stream()
                .filter(row -> CellText.type(row.first()) == Content.VALUE)
                .filter(row -> Arrays.stream(row.cells())
                                .filter(cell -> CellText.type(cell) == Content.VALUE)
                                .count()
                        > Math.max(1, row.filled() / 2))
                .toList();
    }

    /** Returns the rows of the sample from the first of the body on. */
    List<Row> body() {
        return rows.subList(bodyStart, rows.size());
    }

    /** Returns what tells labels from comments, for the rows after the sample. */
    MarkedLabels markedLabels() {
        return markedLabels;
    }

    /** Tells whether a column holds numbers, dates or times. */
    boolean holdsValues(int column) {
        return profile.holdsValues(column);
    }

    /** Returns the usual number of cells in a row of the body. */
    int width() {
        return profile.width();
    }

    /**
     * Tells whether each row begins with a name that the header leaves out, as R writes it. Among commas the names must
     * be quoted, or a decimal comma would pass for a separator.
     */
    boolean hasRowNames(boolean commas) {
        if (header == null || header.cells().length + 1 != profile.width()) {
            return false;
        }
        int number = 0;
        for (Row row : body()) {
            if (row.isComment()) {
                continue;
            }
            boolean counted = row.cell(0).equals(Integer.toString(++number));
            if (row.cells().length != profile.width() || !(row.quoted() || (counted && !commas))) {
                return false;
            }
        }
        return body().stream().anyMatch(row -> row.length() == profile.width());
    }

    /** Returns how much sense the rows make this way: more if more is understood, and twice that if a header fits. */
    double sense() {
        boolean fits = header != null
                && (hasRowNames(true)
                        || header.cells().length == profile.width()
                        || body().stream()
                                .limit(2)
                                .anyMatch(row -> row.length()
                                        == Objects.requireNonNull(header).length()));
        // A header that is one cell full of separators belongs to another dialect.
        boolean unsplit = rows.stream()
                .limit(bodyStart)
                .skip(Math.max(0, bodyStart - 1))
                .anyMatch(row -> !row.isComment() && row.cells().length == 1 && holdsSeparator(row.cell(0)));
        return profile.understood() * (unsplit ? 0.1 : fits ? 2 : 1);
    }

    /** Prose has a blank after its commas, and a unit in brackets may hold one. */
    private static boolean holdsSeparator(String header) {
        return header.matches("[^ ]*[,;\t].*")
                || header.replaceAll("\\([^()]*\\)|\\[[^\\[\\]]*]", "_").matches(".*[,;\t][^ ].*");
    }
}
