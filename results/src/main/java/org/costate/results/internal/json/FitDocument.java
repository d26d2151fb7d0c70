package org.costate.results.internal.json;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.estimation.internal.forecast.FinalState;
import org.jspecify.annotations.Nullable;

/** What {@code fit --json} wrote, read back for its values. */
public final class FitDocument {
    /** The {@code formatVersion} that this release writes, and the newest that it reads. */
    public static final int FORMAT_VERSION = 1;

    private final Path file;
    private final Map<?, ?> document;

    private FitDocument(Path file, Map<?, ?> document) {
        this.file = file;
        this.document = document;
    }

    public static FitDocument read(Path file) {
        if (!(Json.read(file) instanceof Map<?, ?> document) || !(document.get("parameters") instanceof Map)) {
            throw new InputException(
                    file + ": this is no saved fit, for it has no `parameters`; give what `fit --json` wrote");
        }
        if (document.get("formatVersion") instanceof Double version && version > FORMAT_VERSION) {
            throw new InputException(
                    file + ": a newer Costate wrote this fit (format " + version.longValue() + "); upgrade to read it");
        }
        return new FitDocument(file, document);
    }

    /** Returns a member of the document that is an object, or an empty one. */
    public Map<?, ?> section(String name) {
        return document.get(name) instanceof Map<?, ?> section ? section : Map.of();
    }

    /** Returns a member of the document that is text. */
    public Optional<String> text(String name) {
        return document.get(name) instanceof String text ? Optional.of(text) : Optional.empty();
    }

    /** Returns the end of each experiment; none if the fit has no state, or was cut short. */
    public List<FinalState> ends() {
        List<FinalState> ends = new ArrayList<>();
        for (Object element : document.get("end") instanceof List<?> list ? list : List.of()) {
            Map<?, ?> end = element instanceof Map<?, ?> map ? map : Map.of();
            ends.add(new FinalState(
                    String.valueOf(end.get("experiment")),
                    number(end.get("time"), "the end's time"),
                    end.get("date") instanceof String date ? date : null,
                    numbersByName(end.get("states")),
                    numbersByName(end.get("inputs"))));
        }
        return ends;
    }

    private Map<String, Double> numbersByName(@Nullable Object member) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        if (member instanceof Map<?, ?> map) {
            map.forEach((name, value) -> numbers.put(String.valueOf(name), number(value, name)));
        }
        return numbers;
    }

    public Path file() {
        return file;
    }

    /** Returns the values that were estimated, and those that were held fixed. */
    public Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String name : List.of("fixed", "parameters")) {
            section(name)
                    .forEach((key, entry) -> values.put(
                            String.valueOf(key),
                            number(entry instanceof Map<?, ?> estimate ? estimate.get("value") : entry, key)));
        }
        return values;
    }

    /** Returns a model that starts at the saved values. */
    public Model applyTo(Model model) {
        Map<String, Double> values = numbersByName(document.get("constants"));
        values.putAll(values());
        values.keySet()
                .removeIf(name -> name.contains("@") && !CompiledModel.of(model).hasCondition(name));
        try {
            return withCurves(model.withValues(values), "");
        } catch (InputException mismatch) {
            throw new InputException(file + ": this fit does not suit the model. " + mismatch.getMessage(), mismatch);
        }
    }

    /** Returns a model whose functions start as the saved ones, of the experiment that a suffix such as @A names. */
    public Model withCurves(Model model, String suffix) {
        CompiledModel changed = CompiledModel.of(model);
        for (Map.Entry<?, ?> function : section("functions").entrySet()) {
            String name = String.valueOf(function.getKey());
            double[] times = numbers(function, "time");
            double[] knots = numbers(function, "value");
            if (times.length == 0 || times.length != knots.length) {
                throw new InputException(file + ": the function " + function.getKey() + " needs a value for each time");
            }
            if (name.endsWith(suffix)) {
                changed = changed.withCurve(name.substring(0, name.length() - suffix.length()), times, knots);
            }
        }
        return changed;
    }

    private double[] numbers(Map.Entry<?, ?> function, String member) {
        return function.getValue() instanceof Map<?, ?> curve && curve.get(member) instanceof List<?> list
                ? list.stream()
                        .mapToDouble(element -> number(element, function.getKey()))
                        .toArray()
                : new double[0];
    }

    private double number(@Nullable Object value, Object name) {
        if (value instanceof Double number) {
            return number;
        }
        throw new InputException(file + ": the value of " + name + " is " + value + "; give a number");
    }
}
