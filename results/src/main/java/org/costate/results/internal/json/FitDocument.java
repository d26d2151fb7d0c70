package org.costate.results.internal.json;

import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.model.UnknownFunction;
import org.costate.core.internal.text.Setting;
import org.costate.core.internal.text.TextFiles;
import org.costate.data.ReadOptions;
import org.costate.results.internal.forecast.FinalState;
import org.costate.results.internal.forecast.FitFacts;

/** What {@code fit --json} wrote, read back. */
public final class FitDocument {
    /** The {@code formatVersion} that this release writes, and the newest that it reads. */
    public static final int FORMAT_VERSION = 1;

    private final JsonValue document;

    private FitDocument(JsonValue document) {
        this.document = document;
    }

    public static FitDocument read(Path file) {
        return parse(file.toString(), TextFiles.read(file));
    }

    /** Reads a text, to which messages give this name. */
    public static FitDocument parse(String name, String text) {
        JsonValue document = new JsonValue(name, "", Json.parse(name, text));
        if (!(document.get("parameters").value() instanceof Map)) {
            throw new InputException(name + ": this is no saved fit, for it has no `parameters`; give what "
                    + Setting.SAVE_FIT + " wrote");
        }
        if (document.get("formatVersion").value() instanceof Double version && version > FORMAT_VERSION) {
            throw new InputException(
                    name + ": a newer Costate wrote this fit (format " + version.longValue() + "); upgrade to read it");
        }
        return new FitDocument(document);
    }

    /** Returns how messages call it. */
    public String file() {
        return document.file();
    }

    /** Returns a member of the document that is text. */
    public Optional<String> text(String name) {
        return document.get(name).value() instanceof String text ? Optional.of(text) : Optional.empty();
    }

    /** Returns the values that were estimated, and those that were held fixed. */
    public Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        for (String name : List.of("fixed", "parameters")) {
            values.putAll(document.get(name)
                    .map(entry -> (entry.value() instanceof Map ? entry.get("value") : entry).number()));
        }
        return values;
    }

    /** Returns a model that starts at the saved values. */
    public Model applyTo(Model model) {
        Map<String, Double> values = document.get("constants").map(JsonValue::number);
        values.putAll(values());
        values.keySet()
                .removeIf(name -> name.contains("@") && !CompiledModel.of(model).hasCondition(name));
        Map<String, UnknownFunction.Curve> curves = curves();
        try {
            return FitFacts.withCurves(curves, CompiledModel.of(model.withValues(values)), "");
        } catch (InputException mismatch) {
            throw new InputException(file() + ": this fit does not suit the model. " + mismatch.getMessage(), mismatch);
        }
    }

    public FitFacts facts() {

        String obstacle = document.get("uncertainty").exists()
                ? ""
                : document.map(member -> member).containsKey("uncertainty")
                        ? "the fit in " + file()
                                + " has no standard errors; fit until it converges, to more points than it has unknowns"
                        : file()
                                + " is from a release that did not save the errors which a band needs; fit again, starting from it";
        return new FitFacts(
                true,
                document.get("end").list(EndJson::end),
                document.get("uncertainty").ifAny(EndJson::errors),
                obstacle,
                document.get("warnings")
                        .list(warning -> warning.get("code").text())
                        .contains("correlated-residuals"),
                atBound(),
                document.get("units").map(JsonValue::text),
                document.get("reading").get("columns").map(JsonValue::text),
                curves(),
                List.of());
    }

    private List<String> atBound() {
        Map<String, Boolean> held = document.get("parameters")
                .map(estimate -> Boolean.TRUE.equals(estimate.get("atBound").value()));
        return held.keySet().stream()
                .filter(name -> held.getOrDefault(name, false))
                .toList();
    }

    private Map<String, UnknownFunction.Curve> curves() {
        return document.get("functions").map(FitDocument::curve);
    }

    private static UnknownFunction.Curve curve(JsonValue function) {
        double[] times = function.get("time").numbers();
        double[] knots = function.get("value").numbers();
        if (times.length == 0 || times.length != knots.length) {
            throw function.error("needs a value for each time");
        }
        return new UnknownFunction.Curve(times, knots);
    }

    /** Returns options with the zone and the order of dates that the fit's data had, where they state none. */
    public ReadOptions complete(ReadOptions options) {
        JsonValue zone = document.get("reading").get("zone");
        JsonValue order = document.get("reading").get("dateOrder");
        try {
            ReadOptions zoned =
                    zone.exists() && options.zone().isEmpty() ? options.withZone(ZoneId.of(zone.text())) : options;
            return order.exists() && options.dateOrder().isEmpty()
                    ? zoned.withDateOrder(
                            ReadOptions.DateOrder.valueOf(order.text().toUpperCase(Locale.ROOT)))
                    : zoned;
        } catch (DateTimeException | IllegalArgumentException unknown) {
            throw new InputException(
                    file() + ": `reading` has a zone or a date order that is not known; correct it, or leave it out",
                    unknown);
        }
    }

    /** Returns the document with other ends. */
    public FitDocument withEnds(List<FinalState> ends) {
        return parse(
                file(),
                json().with("end", ends.stream().map(EndJson::of).toList()).toLine());
    }

    public Json json() {
        Json copy = Json.object();
        document.map(member -> member).forEach((name, member) -> copy.with(name, member.value()));
        return copy;
    }
}
