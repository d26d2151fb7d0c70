package org.costate.estimation.internal.binding;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.core.InputException;
import org.costate.core.internal.model.Constant;
import org.costate.core.internal.table.ColumnIndex;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.table.Source;
import org.costate.core.internal.table.Table;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;
import org.jspecify.annotations.Nullable;

/** Reads the constants that a model has for each experiment. */
final class Conditions {
    private Conditions() {}

    /**
     * Returns the values that the experiment's columns give, by name. All its rows count, whatever the window.
     *
     * @throws InputException if a constant has two values, or none from the data, the model or the user
     */
    static Map<String, Double> read(Request request) {
        Map<String, Double> values = new LinkedHashMap<>();
        for (Constant constant : request.model().constants()) {
            if (constant.takesColumnIn(request.experiment().name())) {
                Source source = request.matching().source(constant.name()).orElse(null);
                double value = source == null ? Double.NaN : onlyValue(request, constant.name(), source);
                if (!Double.isNaN(value)) {
                    values.put(constant.name(), value);
                } else if (constant.value() == null) {
                    throw lacking(request, constant, source);
                }
            }
        }
        return Collections.unmodifiableMap(values);
    }

    private static double onlyValue(Request request, String name, Source source) {
        Table table = source.table();
        double[] cells = source.column().numbers(request::warn);
        int first = -1;
        for (int row : table.rows()) {
            first = first < 0 && !Double.isNaN(cells[row]) ? row : first;
            if (!Double.isNaN(cells[row]) && cells[row] != cells[first]) {
                throw new InputException(table.place(row) + ": " + name + " is " + Excerpts.number(cells[row])
                        + " here, but " + Excerpts.number(cells[first]) + " on line " + table.lines()[first]
                        + ", and a constant has one value in each experiment. If the file holds several, use "
                        + Setting.GROUP + ". If it changes with time, declare \"input " + name + "\".");
            }
        }
        return first < 0 ? Double.NaN : cells[first];
    }

    private static InputException lacking(Request request, Constant constant, @Nullable Source source) {
        Experiment experiment = request.experiment();
        String name = constant.name();
        String set = Setting.SET.to(experiment.tables().isEmpty() ? name : name + "@" + experiment.name(), "VALUE");
        String problem = source != null
                ? source.describe() + " is empty. Fill it in"
                : experiment.tables().isEmpty()
                        ? "there is no data. Name a data file"
                        : "the data has no column for it. " + new ColumnIndex(experiment.tables()).listing(name)
                                + " Name one with " + Setting.COLUMN.to(name, "HEADER");
        return request.model()
                .text()
                .error(
                        constant.line(),
                        name + " needs a value in each experiment, but " + problem + ", or give " + set + ".");
    }
}
