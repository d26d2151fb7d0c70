package org.costate.thermal.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.costate.core.Warning;
import org.costate.core.internal.table.Column;
import org.costate.core.internal.table.Experiment;
import org.costate.core.internal.text.Excerpts;
import org.costate.core.internal.text.Setting;

/** Finds an optional source of heat that the data has under another header. Leaving it out would bias the heat loss. */
final class OverlookedColumns {
    private static final Pattern SUNSHINE =
            Pattern.compile("(?i)solar|solair|irrad|radiation|strahlung|rayonnement|(^|[^a-z])(sun|[gdiqp]?sol|ghi)");

    private OverlookedColumns() {}

    /** Takes the network with all that it may use, and the headers that its names were given. */
    static List<Warning> in(List<Experiment> experiments, Circuit offered, Map<String, List<String>> used) {
        List<String> unused = experiments.stream()
                .flatMap(experiment -> experiment.tables().stream())
                .flatMap(table -> table.columns().stream())
                .map(Column::header)
                .filter(header -> used.values().stream().noneMatch(headers -> headers.contains(header)))
                .toList();
        return offered.supplies().stream()
                .filter(supply -> supply.optional() && !used.containsKey(supply.name()))
                .flatMap(supply -> unused.stream()
                        .filter(header -> resembles(header, supply))
                        .limit(1)
                        .map(header -> warning(supply.name(), header)))
                .distinct()
                .toList();
    }

    private static boolean resembles(String header, Circuit.Supply supply) {
        boolean sunshine = SUNSHINE.matcher(header).find()
                || Unit.in(header)
                        .filter(unit -> unit.kind() == Unit.Kind.IRRADIANCE)
                        .isPresent();
        return (supply.solar() && sunshine)
                || header.toLowerCase(Locale.ROOT).contains(supply.name().toLowerCase(Locale.ROOT));
    }

    private static Warning warning(String name, String header) {
        return new Warning(
                "column-unused",
                "the fit has no " + name + ", though " + Excerpts.quote(header)
                        + " looks like it, and heat that is left out makes the heat loss too small; use it with "
                        + Setting.COLUMN.to(name, "HEADER") + ", or confirm with " + Setting.WITHOUT.to(name));
    }
}
