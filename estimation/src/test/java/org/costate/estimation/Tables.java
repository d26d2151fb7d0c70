package org.costate.estimation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.core.Dataset;
import org.costate.core.Model;
import org.costate.language.internal.Language;

/** Models and tables that are written on one line, with semicolons between their lines. */
public final class Tables {
    private Tables() {}

    public static Model model(String lines) {
        return Language.compile(lines.replace("; ", "\n"));
    }

    /** Takes a header and rows of numbers, with blanks between the cells and a point for a missing one. */
    public static Dataset table(String lines) {
        List<String[]> rows = Stream.of(lines.split("; ", -1))
                .map(line -> line.split(" ", -1))
                .toList();
        Map<String, double[]> columns = new HashMap<>();
        for (int i = 0; i < rows.get(0).length; i++) {
            int column = i;
            columns.put(
                    rows.get(0)[i],
                    rows.stream()
                            .skip(1)
                            .map(row -> row[column].equals(".") ? "NaN" : row[column].replace("inf", "Infinity"))
                            .mapToDouble(Double::parseDouble)
                            .toArray());
        }
        return Dataset.of(columns);
    }
}
