package org.costate.cli.invert;

import java.util.ArrayList;
import java.util.List;
import org.costate.cli.common.TextTable;
import org.costate.cli.guaranteed.Endings;
import org.costate.core.Warning;
import org.costate.interval.Box;
import org.costate.interval.Inversion;
import org.costate.interval.Outcome;
import org.costate.interval.Paving;
import org.costate.results.internal.json.Json;
import org.costate.results.internal.text.Bounds;

/** The result of {@code invert}, as text and as JSON. */
final class InversionOutput {
    private static final int MOST_LISTED = 10;

    private InversionOutput() {}

    static Json json(Inversion result, List<Warning> warnings) {
        List<Json> components = result.components().stream()
                .map(part -> Json.object().with("inner", Bounds.inner(part)).with("outer", Bounds.outer(part)))
                .toList();
        return Endings.json(result.outcome(), result.message(), warnings)
                .with("tested", result.tested())
                .with("proved", result.proved())
                .with("witness", result.witness().isEmpty() ? null : result.witness())
                .with("reports", Bounds.json(result.reports()))
                .with("inner", Bounds.inner(result.paving()))
                .with("outer", Bounds.outer(result.paving()))
                .with("components", components);
    }

    static String text(Inversion result) {
        String ending = Endings.text(result.outcome(), result.message());
        if (result.outcome() == Outcome.INCONSISTENT) {
            return ending;
        }
        Paving paving = result.paving();
        TextTable hull = new TextTable("ll", "parameter", "every solution lies in");
        Box outer = paving.outerHull();
        paving.names().forEach(name -> hull.add(name, Bounds.text(outer.side(name))));
        TextTable sizes = new TextTable("lrr", "", "boxes", "volume");
        sizes.add("proved to agree (inner)", Integer.toString(paving.inner().size()), Bounds.innerVolume(paving));
        sizes.add("not ruled out (outer)", Integer.toString(paving.outer().size()), Bounds.outerVolume(paving));
        sizes.add("tested", Long.toString(result.tested()));
        return hull + "\n" + reports(result.reports()) + sizes + "\n" + proof(result) + components(result) + ending;
    }

    private static String reports(Box reports) {
        TextTable table = new TextTable("ll", "report", "for every solution lies in");
        reports.names().forEach(name -> table.add(name, Bounds.text(reports.side(name))));
        return reports.names().isEmpty() ? "" : table + "\n";
    }

    private static String proof(Inversion result) {
        if (!result.proved()) {
            return "No point was proved to agree, so there may be no solution at all. A finer --precision may tell.\n\n";
        }
        return result.paving().inner().isEmpty()
                ? "There are solutions: a point was proved to agree, which --json gives.\n\n"
                : "";
    }

    private static String components(Inversion result) {
        List<Paving> components = result.components();
        if (components.size() < 2) {
            return "";
        }
        List<String> header = new ArrayList<>(List.of("component", "holds a solution"));
        header.addAll(components.get(0).names());
        TextTable table = new TextTable("l".repeat(header.size()), header.toArray(String[]::new));
        for (int index = 0; index < Math.min(MOST_LISTED, components.size()); index++) {
            Paving component = components.get(index);
            List<String> row = new ArrayList<>(
                    List.of(Integer.toString(index + 1), Bounds.holdsASolution(component, result) ? "yes" : "perhaps"));
            component.outerHull().sides().forEach(side -> row.add(Bounds.text(side)));
            table.add(row.toArray(String[]::new));
        }
        long proved = components.stream()
                .filter(part -> Bounds.holdsASolution(part, result))
                .count();
        String verdict = proved > 1
                ? proved + " of them hold solutions, so this data does not identify the parameters uniquely."
                : "Those that are not known to hold a solution may vanish at a finer --precision.";
        String rest = components.size() > MOST_LISTED ? "(the largest " + MOST_LISTED + "; --json has all)\n" : "";
        return "The boxes form " + components.size() + " separate sets. " + verdict + "\n\n" + table + rest + "\n";
    }
}
