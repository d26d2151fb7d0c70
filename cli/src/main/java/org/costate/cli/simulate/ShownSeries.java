package org.costate.cli.simulate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.costate.core.InputException;
import org.costate.core.internal.model.ModelText;
import org.costate.core.internal.text.Excerpts;
import org.costate.exchange.internal.translation.SbmlText;

/** The series that a simulation was asked for. Each is added to the model's text as an observation of a column that no data has,
 * with the sd that a filter asks of every observation. */
final class ShownSeries {
    private static final Pattern NAME = Pattern.compile("[^\\s#:=,()\\[\\]+*/^<>-]+(\\[[-\\d, ]+])?");

    /** A comma within the index of an element parts no names. */
    private static final Pattern COMMA = Pattern.compile(",(?![-\\d, ]*])");

    private final List<String> asked;
    private final Map<String, String> columns = new LinkedHashMap<>();

    ShownSeries(List<String> lists) {
        asked = lists.stream()
                .flatMap(COMMA::splitAsStream)
                .map(String::strip)
                .distinct()
                .toList();
    }

    /** Returns the observed column of each series that is shown, or nothing if the model's own are. */
    Map<String, String> columns() {
        return columns;
    }

    String addTo(String text) {
        Map<String, String> formulas = new LinkedHashMap<>();
        for (String name : asked) {
            if (!NAME.matcher(name).matches()) {
                throw new InputException(
                        "--show " + Excerpts.quote(name) + ": name a state, a definition, a parameter or a constant");
            }
            formulas.put(name, name);
        }
        return observing(text, formulas);
    }

    String addTo(SbmlText sbml) {
        Map<String, String> formulas = new LinkedHashMap<>();
        (asked.isEmpty() ? sbml.shownByDefault() : asked)
                .forEach(request -> formulas.put(request, sbml.formula(request)));
        return observing(sbml.translation().text(), formulas);
    }

    private String observing(String text, Map<String, String> formulas) {
        String prefix = "shown_series_";
        while (text.contains(prefix)) {
            prefix += "_";
        }
        StringBuilder longer = new StringBuilder(text);
        for (Map.Entry<String, String> formula : formulas.entrySet()) {
            String column = prefix + columns.size();
            columns.put(formula.getKey(), column);
            longer.append("\nobserve " + column + " = " + formula.getValue() + ": sd 1 " + ModelText.ORIGIN + "--show "
                    + Excerpts.shorten(formula.getKey()));
        }
        return longer.toString();
    }
}
