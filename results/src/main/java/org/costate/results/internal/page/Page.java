package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.costate.results.internal.json.Json;

/** A report under construction: a verdict, then sections of text, tables and charts. */
public final class Page {
    /** At some nine bytes each, this many numbers keep the file to a few megabytes. */
    private static final int MOST_NUMBERS = 400_000;

    private final String kind;
    private final Verdict verdict;
    private final List<Html> links = new ArrayList<>();
    private final List<Chart> charts = new ArrayList<>();

    /** A chart's caption tells of its thinning, which depends on how many charts there are in the end. */
    private final List<Supplier<Html>> blocks = new ArrayList<>();

    Page(String kind, Verdict verdict) {
        this.kind = kind;
        this.verdict = verdict;
    }

    String kind() {
        return kind;
    }

    public void section(String title) {
        String id = "section-" + (links.size() + 1);
        links.add(Html.element("a", title).with("href", "#" + id));
        add(Html.element("h2", title).with("id", id));
    }

    public void paragraph(String text) {
        add(Html.element("p.note", text));
    }

    public void code(String text) {
        add(Html.element("pre", Html.element("code", text)));
    }

    void table(HtmlTable table) {
        if (!table.isEmpty()) {
            add(table.html());
        }
    }

    void add(Html block) {
        blocks.add(() -> block);
    }

    /** Returns the items to draw, and tells the reader if that is not all of them. */
    <T> List<T> choose(List<T> items, int most, String noun) {
        if (items.size() > most) {
            paragraph(most + " of the " + Prose.count(items.size(), noun) + " are drawn, evenly chosen.");
        }
        return Prose.spread(items, most);
    }

    /** Adds charts in the layout that the style sheet has under this name. */
    void charts(String layout, List<Chart> group) {
        blocks.add(figures(layout, group));
    }

    /** Adds charts that are drawn only when the reader unfolds them. */
    void foldedCharts(String summary, String layout, List<Chart> group) {
        Supplier<Html> figures = figures(layout, group);
        blocks.add(() -> Html.element("details", Html.element("summary", summary), figures.get()));
    }

    private Supplier<Html> figures(String layout, List<Chart> group) {
        int first = charts.size();
        charts.addAll(group);
        return () -> {
            List<Html> figures = new ArrayList<>();
            group.forEach(chart -> figures.add(chart.figure(first + figures.size())));
            return Html.element("div.charts." + layout, figures);
        };
    }

    /** Cuts the charts down to the page's size, and returns them for the script. Call it before {@link #body}. */
    Json chartData() {
        long large = charts.stream().filter(Chart::isLarge).count();
        int share = (int) (MOST_NUMBERS / Math.max(1, large));
        return Json.object()
                .with("charts", charts.stream().map(chart -> chart.json(share)).toList());
    }

    Html body() {
        List<Html> parts = new ArrayList<>(List.of(verdict.html(), Html.element("nav", links)));
        blocks.forEach(block -> parts.addAll(List.of(Html.text("\n"), block.get())));
        return Html.element("main", parts);
    }

    boolean hasCharts() {
        return !charts.isEmpty();
    }
}
