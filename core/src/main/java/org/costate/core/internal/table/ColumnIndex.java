package org.costate.core.internal.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.costate.core.InputException;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Spelling;

/** Finds columns by name, ever more loosely. */
public final class ColumnIndex {
    /** Exactly; without unit and spaces; also without case; by the name of a file of two columns. */
    public static final int LEVELS = 4;

    public static final int WITHOUT_CASE = 2;

    public static final int BY_FILE_NAME = 3;
    private static final int MOST_LISTED = 12;

    private final List<Table> tables;
    private final Map<Integer, Map<String, List<Source>>> levels = new HashMap<>();

    public ColumnIndex(List<Table> tables) {
        this.tables = tables;
    }

    /** Returns the columns that match at one level of looseness. */
    public List<Source> find(String name, int level) {
        Map<String, List<Source>> byKey = levels.get(level);
        if (byKey == null) {
            byKey = build(level);
            levels.put(level, byKey);
        }
        return byKey.isEmpty() ? List.of() : byKey.getOrDefault(key(name, level), List.of());
    }

    private Map<String, List<Source>> build(int level) {
        Map<String, List<Source>> byKey = new HashMap<>();
        for (Table table : tables) {
            for (int column = 0; column < table.columns().size(); column++) {
                String name = name(table, column, level);
                if (!name.isEmpty()) {
                    byKey.computeIfAbsent(key(name, level), key -> new ArrayList<>())
                            .add(new Source(table, column));
                }
            }
        }
        return byKey;
    }

    private static String name(Table table, int column, int level) {
        String header = table.columns().get(column).header();
        if (table.naming() == Table.Naming.NONE) {
            // Only a column that was added has a header here.
            boolean series = column == 1
                    && table.columns().stream()
                                    .filter(own -> own.header().isEmpty())
                                    .count()
                            == 2;
            return series && header.isEmpty() ? table.name() : header;
        }
        boolean series = column == 1 && table.columns().size() == 2 && table.naming() != Table.Naming.KEYS;
        return level != BY_FILE_NAME ? header : series ? table.name() : "";
    }

    private static String key(String name, int level) {
        return switch (level) {
            case 0 -> name;
            case 1 -> Headers.bare(name);
            default -> Headers.folded(name);
        };
    }

    /** Returns the columns that the user means by a header or a number, either of which may follow {@code file:}. */
    public List<Source> chosen(String choice) {
        List<Source> found = new ArrayList<>(find(choice, 0));
        if (found.isEmpty() && choice.matches("[1-9]\\d{0,8}")) {
            int column = Integer.parseInt(choice) - 1;
            tables.stream()
                    .filter(table -> column < table.columns().size())
                    .forEach(table -> found.add(new Source(table, column)));
        }
        // A unit that the user typed tells columns apart, so it is not ignored.
        boolean loosely = Headers.withoutUnit(choice).equals(choice);
        for (int level = 1; loosely && level < LEVELS && found.isEmpty(); level++) {
            found.addAll(find(choice, level));
        }
        return found.isEmpty() ? inNamedFile(choice) : found;
    }

    private List<Source> inNamedFile(String choice) {
        for (Table table : tables) {
            String file = table.file();
            String last = file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);
            for (String name : List.of(file, last, table.name())) {
                if (choice.startsWith(name + ":")) {
                    return new ColumnIndex(List.of(table)).chosen(choice.substring(name.length() + 1));
                }
            }
        }
        return List.of();
    }

    /** Returns sentences that list the columns there are, and the one that is nearest to a name. */
    public String listing(String wanted) {
        StringJoiner text = new StringJoiner(" ");
        List<String> headers = new ArrayList<>();
        for (Table table : tables) {
            List<String> shown = new ArrayList<>();
            for (int column = 0; column < table.columns().size(); column++) {
                headers.add(Headers.withoutUnit(name(table, column, 0)));
                if (column <= MOST_LISTED) {
                    shown.add(column < MOST_LISTED ? table.describe(column) : "and more");
                }
            }
            text.add(
                    table.naming() == Table.Naming.NONE
                            ? table.file() + " has no header, and "
                                    + table.columns().size() + " column(s)."
                            : table.file() + " has " + String.join(", ", shown) + ".");
        }
        if (headers.size() > MOST_LISTED) {
            Spelling.nearest(wanted, headers)
                    .ifPresent(near -> text.add("The nearest is " + Excerpts.quote(near) + "."));
        }
        return text.toString();
    }

    public static InputException ambiguous(String what, List<Source> found, String remedy) {
        Source first = found.get(0);
        Source second = found.get(1);
        return new InputException(first.table().file() + ": " + what + " could be column " + (first.index() + 1) + " ("
                + first.table().describe(first.index()) + ") or column " + (second.index() + 1) + " ("
                + second.table().describe(second.index()) + "). " + remedy);
    }
}
