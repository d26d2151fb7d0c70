package org.costate.results.internal.page;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.costate.results.internal.text.Digits;
import org.costate.solvers.Estimate;
import org.costate.solvers.Fit;

/** The correlations of the parameters: as a shaded triangle, or the strongest pairs if that would not fit a page. */
final class CorrelationSection {
    private static final int MOST_IN_MATRIX = 12;
    private static final int MOST_PAIRS = 15;
    private static final double[] SHADES = {0.3, 0.6, 0.8, 0.95};

    private record Pair(String first, String second, double correlation) {}

    private CorrelationSection() {}

    static void add(Page page, Fit fit) {
        List<String> names = fit.parameters().stream()
                .filter(estimate -> !Double.isNaN(estimate.standardError()))
                .map(Estimate::name)
                .toList();
        if (names.size() < 2) {
            return;
        }
        page.section("Correlations");
        page.paragraph("Near 1 or −1, a change in one parameter can be made up for by the other, so that the data tells"
                + " the two apart poorly." + (names.size() > MOST_IN_MATRIX ? " These are the strongest pairs." : ""));
        if (names.size() > MOST_IN_MATRIX) {
            page.table(pairs(fit, names));
        } else {
            page.add(matrix(fit, names));
        }
    }

    private static Html matrix(Fit fit, List<String> names) {
        List<Html> rows = new ArrayList<>();
        for (int row = 1; row < names.size(); row++) {
            String name = names.get(row);
            List<Html> cells = new ArrayList<>(List.of(Html.element("th.number", name)));
            names.subList(0, row).forEach(other -> cells.add(cell(fit.correlation(name, other))));
            rows.add(Html.element("tr", cells));
        }
        List<Html> foot = new ArrayList<>(List.of(Html.element("th")));
        names.subList(0, names.size() - 1).forEach(name -> foot.add(Html.element("th", name)));
        rows.add(Html.element("tr", foot));
        return Html.element("div.table", Html.element("table.matrix", rows));
    }

    private static Html cell(double correlation) {
        int shade = 0;
        while (shade < SHADES.length && Math.abs(correlation) >= SHADES[shade]) {
            shade++;
        }
        return Html.element("td.shade-" + shade + (correlation < 0 ? ".negative" : ""), text(correlation));
    }

    private static String text(double correlation) {
        return Digits.decimals(correlation, Math.abs(correlation) >= 0.995 ? 4 : 2);
    }

    private static HtmlTable pairs(Fit fit, List<String> names) {
        List<Pair> pairs = new ArrayList<>();
        for (int row = 1; row < names.size(); row++) {
            String name = names.get(row);
            names.subList(0, row).forEach(other -> pairs.add(new Pair(other, name, fit.correlation(name, other))));
        }
        HtmlTable table = new HtmlTable("llr", "Parameter", "With", "Correlation");
        pairs.stream()
                .sorted(Comparator.comparingDouble(pair -> -Math.abs(pair.correlation())))
                .limit(MOST_PAIRS)
                .forEach(pair -> table.add(pair.first(), pair.second(), text(pair.correlation())));
        return table;
    }
}
