package org.costate.cli.batch;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.costate.cli.common.ExitStatus;
import org.costate.core.Warning;
import org.costate.results.internal.json.Json;
import org.costate.solvers.internal.search.Words;

/** How a batch went, in counts. */
final class BatchTally {
    private static final int MOST_NAMED = 10;

    private final int total;
    private final int reused;
    private final List<Warning> ofFolders;
    private final Map<String, Integer> statuses = new TreeMap<>();
    private final Map<String, Integer> codes = new TreeMap<>();
    private final List<Warning> troubles = new ArrayList<>();
    private int ended;
    private int done;

    /** Counts a journal's results, of which some were there before this run. */
    BatchTally(Journal journal, int total, int reused, List<Warning> ofFolders) {
        this.ofFolders = ofFolders;
        this.total = total;
        this.reused = reused;
        journal.entries().forEach(this::add);
    }

    private void add(Entry entry) {
        ended++;
        statuses.merge(entry.status(), 1, Integer::sum);
        entry.warningCodes().forEach(code -> codes.merge(code, 1, Integer::sum));
        if (entry.isDone()) {
            done++;
        } else if (troubles.size() < MOST_NAMED) {
            troubles.add(new Warning(entry.status(), entry.name() + " (" + entry.status() + "): " + entry.message()));
        }
    }

    int exitStatus() {
        return done == total ? ExitStatus.DONE : ExitStatus.UNFINISHED;
    }

    String message() {
        StringJoiner counts = new StringJoiner(", ", Words.count(total, "fit") + ": ", "");
        statuses.forEach((status, count) -> counts.add(count + " " + status));
        if (ended < total) {
            counts.add((total - ended) + " still to do");
        }
        return counts + (reused == 0 ? "" : "; " + reused + " kept from an earlier run");
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(ofFolders);
        warnings.addAll(troubles);
        if (ended - done > troubles.size()) {
            warnings.add(new Warning(
                    "more-unfinished",
                    (ended - done - troubles.size())
                            + " more failed or did not converge; --output and --json give each one's reason"));
        }
        codes.forEach((code, count) -> warnings.add(new Warning(
                code, code + " in " + count + " of " + Words.count(ended, "fit") + "; --json gives each in full")));
        if (ended < total) {
            warnings.add(new Warning(
                    "stopped", "the batch was stopped; with --output, the same command goes on where it was"));
        }
        return warnings;
    }

    Json json() {
        return Json.object()
                .with("formatVersion", 1)
                .with("status", ended < total ? "stopped" : "complete")
                .with("message", message())
                .with("total", total)
                .with("statuses", statuses)
                .with("reused", reused)
                .with("warnings", Json.warnings(warnings()));
    }
}
