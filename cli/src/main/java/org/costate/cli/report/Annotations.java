package org.costate.cli.report;

import java.util.List;
import java.util.Map;

/**
 * What a command knows of a fit that the fit itself does not.
 *
 * @param units by the name of a parameter or report
 * @param figures the name, value and detail of each number to show beneath the verdict, in place of the first estimates
 * @param columns further columns of a ranking: by heading, the text for each fit's name
 */
record Annotations(Map<String, String> units, List<List<String>> figures, Map<String, Map<String, String>> columns) {
    String unit(String name) {
        return units.getOrDefault(name, "");
    }

    Verdict applyTo(Verdict verdict) {
        List<Verdict.Figure> own = figures.stream()
                .map(parts -> new Verdict.Figure(parts.get(0), parts.get(1), parts.get(2)))
                .toList();
        return own.isEmpty()
                ? verdict
                : new Verdict(verdict.tone(), verdict.headline(), verdict.sentences(), verdict.warnings(), own);
    }
}
