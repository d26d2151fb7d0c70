package org.costate.results.internal.page;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.results.internal.json.Json;

/** A chart under construction. It becomes an empty figure in the page, and data from which the script fills it. */
final class Chart {
    /** A chart of no more numbers than this is never thinned, and takes nothing from the share of the others. */
    private static final int SMALL = 2000;

    private static final int MOST_ROWS = 60_000;
    private static final int X_DIGITS = 9;
    private static final int Y_DIGITS = 6;
    private static final int ALL_DIGITS = 16;

    private final String title;
    private final Axis xAxis;
    private final Axis yAxis;
    private final List<Rows> tables = new ArrayList<>();
    private final List<Json> rules = new ArrayList<>();
    private final List<Json> boxes = new ArrayList<>();
    private final Map<String, Html> legend = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();
    private String link = "";
    private double ceiling = Double.NaN;

    /** Layers that share their values of x. */
    private record Rows(double[] x, List<Layer> layers) {
        List<double[]> columns() {
            return layers.stream().flatMap(layer -> layer.columns().stream()).toList();
        }

        long numbers() {
            return x.length * (1L + columns().size());
        }
    }

    Chart(String title, Axis xAxis, Axis yAxis) {
        this.title = title;
        this.xAxis = xAxis;
        this.yAxis = yAxis;
    }

    /** Adds layers over ascending values of x. Later ones are drawn on top, and empty ones not at all. */
    Chart with(double[] x, Layer... layers) {
        List<Layer> drawn =
                Arrays.stream(layers).filter(layer -> !layer.isEmpty()).toList();
        if (!drawn.isEmpty()) {
            tables.add(new Rows(x, drawn));
        }
        return this;
    }

    /** Adds rectangles, each given by its left, right, bottom and top. */
    Chart withBoxes(String label, String colour, List<double[]> rectangles) {
        if (!rectangles.isEmpty()) {
            boxes.add(Json.object().with("label", label).with("colour", colour).with("boxes", rectangles));
            explain(label, "band", colour);
        }
        return this;
    }

    /** Adds a dashed line across the chart, where the axis {@code x} or {@code y} has a value. */
    Chart withRule(String axis, double value, String label) {
        if (Double.isFinite(value)) {
            rules.add(Json.object().with("axis", axis).with("value", value).with("label", label));
        }
        return this;
    }

    /** Cuts off what lies higher. */
    Chart withCeiling(double value) {
        ceiling = value;
        return this;
    }

    Chart withNote(String note) {
        notes.add(note);
        return this;
    }

    /** Makes this chart zoom with the others that have this key. */
    Chart linked(String key) {
        link = key;
        return this;
    }

    private void explain(String label, String shape, String colour) {
        legend.put(label, Html.element("span", Html.element("i." + shape + "." + colour), Html.text(label)));
    }

    boolean isLarge() {
        return numbers() > SMALL;
    }

    private long numbers() {
        return tables.stream().mapToLong(Rows::numbers).sum();
    }

    /** Returns what the script needs, in about so many numbers at most, and notes any thinning for {@link #figure}. */
    Json json(int mostNumbers) {
        long large = tables.stream().filter(rows -> rows.numbers() > SMALL).count();
        int share = (int) Math.max(SMALL, mostNumbers / Math.max(1, large));
        List<Json> written = new ArrayList<>();
        int longest = 0;
        for (Rows rows : tables) {
            List<double[]> columns = rows.columns();
            // Bounds keep all their digits, and so take twice the room.
            int room =
                    rows.layers().stream().anyMatch(layer -> layer.shape() == Layer.Shape.BOUNDS) ? share / 2 : share;
            int[] kept = Thinning.rows(rows.x(), columns, Math.min(MOST_ROWS, room / (1 + columns.size())));
            longest = kept.length < rows.x().length ? Math.max(longest, rows.x().length) : longest;
            written.add(json(rows, kept));
        }
        if (longest > 0) {
            notes.add("Thinned from " + Prose.count(longest, "point") + ", with the peaks kept.");
        }
        return Json.object()
                .with("x", xAxis.json())
                .with("y", yAxis.json())
                .with("link", link)
                .with("ceiling", ceiling)
                .with("tables", written)
                .with("pavings", boxes)
                .with("rules", rules);
    }

    private Json json(Rows rows, int[] kept) {
        List<Json> layers = new ArrayList<>();
        for (Layer whole : rows.layers()) {
            Layer layer = kept.length < rows.x().length ? whole.thinned() : whole;
            explain(layer.label(), layer.shape().toString(), layer.colour());
            int digits = layer.shape() == Layer.Shape.BOUNDS ? ALL_DIGITS : Y_DIGITS;
            layers.add(Json.object()
                    .with("shape", layer.shape())
                    .with("label", layer.label())
                    .with("colour", layer.colour())
                    .with(
                            "columns",
                            layer.columns().stream()
                                    .map(column -> pick(column, kept, digits))
                                    .toList()));
        }
        return Json.object().with("x", pick(rows.x(), kept, X_DIGITS)).with("layers", layers);
    }

    /** Returns some rows of a column, with enough digits to give its spread so many, however far from 0 it lies. */
    private static double[] pick(double[] column, int[] rows, int spreadDigits) {
        double[] values = IntStream.of(rows).mapToDouble(row -> column[row]).toArray();
        DoubleSummaryStatistics range =
                Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
        double offset = Math.max(range.getMax(), -range.getMin()) / (range.getMax() - range.getMin());
        double digits = spreadDigits + Math.max(0, Math.floor(Math.log10(offset)));
        if (!(digits < ALL_DIGITS)) {
            return values;
        }
        MathContext precision = new MathContext((int) digits);
        return Arrays.stream(values)
                .map(value -> Double.isFinite(value)
                        ? BigDecimal.valueOf(value).round(precision).doubleValue()
                        : value)
                .toArray();
    }

    Html figure(int index) {
        Html keys = Html.element("span.legend", legend.size() > 1 ? List.copyOf(legend.values()) : List.of());
        Html plot = legend.isEmpty()
                ? Html.element("p.note", "There is no finite value to draw.")
                : Html.element("div.plot", Html.element("noscript", "The charts need JavaScript."))
                        .with("data-chart", String.valueOf(index))
                        .with("role", "img")
                        .with("aria-label", title);
        return Html.element(
                "figure",
                Html.element("figcaption", Html.element("b", title), keys),
                plot,
                notes.isEmpty() ? Html.NOTHING : Html.element("p.note", String.join(" ", notes)));
    }
}
