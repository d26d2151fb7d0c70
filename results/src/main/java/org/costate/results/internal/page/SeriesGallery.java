package org.costate.results.internal.page;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Small charts of each observed column in each experiment, folded by column so that a hundred experiments stay readable. */
final class SeriesGallery {
    /** A fit to thousands of groups would otherwise make a page that no browser opens. */
    private static final int MOST_CHARTS = 1000;

    private SeriesGallery() {}

    /**
     * Adds the charts.
     *
     * @param byColumn the indices of each column's series
     */
    static void add(Page page, Map<String, List<Integer>> byColumn, IntFunction<Chart> chart) {
        page.section("Each observable in each experiment");
        int total = byColumn.values().stream().mapToInt(List::size).sum();
        if (total > MOST_CHARTS) {
            page.paragraph(
                    "Of the " + Prose.count(total, "series") + ", about " + MOST_CHARTS + " are drawn, evenly chosen.");
        }
        byColumn.forEach((column, series) -> {
            int share = (int) Math.ceil(Math.min(1, (double) MOST_CHARTS / total) * series.size());
            page.foldedCharts(
                    column + ", in " + Prose.count(series.size(), "experiment"),
                    "thirds",
                    Prose.spread(series, Math.max(2, share)).stream()
                            .map(chart::apply)
                            .toList());
        });
    }
}
