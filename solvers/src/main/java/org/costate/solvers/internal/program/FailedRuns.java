package org.costate.solvers.internal.program;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.costate.core.Warning;
import org.costate.solvers.internal.search.Words;
import org.jspecify.annotations.Nullable;

/** The runs whose points were rejected. Their folders are gathered in one, so that one name leads to all. */
final class FailedRuns {
    private static final int MOST_NAMED = 5;

    /** Sorted by the runs' values, so that the order does not depend on which was faster. */
    private final SortedMap<String, String> messages = new TreeMap<>();

    private @Nullable Path parent;
    private int kept;

    /** Keeps the folder of a run, if it has one, and returns what to say of the run. */
    synchronized String keep(String values, String reason, @Nullable RunFolder folder) {
        String message = messages.get(values);
        if (message == null) {
            message = "the program failed at " + values + ": " + reason;
            if (folder != null) {
                String lines = folder.lastLines();
                message += "; its folder is kept as " + move(folder.path())
                        + (lines.isEmpty() ? "" : "\n  Its last lines were:" + lines);
            }
            messages.put(values, message);
        }
        return message;
    }

    /** Notes a failure that a journal tells of. */
    synchronized void recall(String values, String message) {
        messages.putIfAbsent(values, message);
    }

    private Path move(Path folder) {
        try {
            parent = parent == null ? RunFolder.createTemporary("costate-failed-") : parent;
            return Files.move(folder, parent.resolve("run-" + ++kept));
        } catch (IOException immovable) {
            return folder;
        }
    }

    synchronized List<Warning> warnings(long runs) {
        if (messages.isEmpty()) {
            return List.of();
        }
        String named = messages.values().stream()
                .limit(MOST_NAMED)
                .map(message -> "\n  " + message.lines().findFirst().orElse(""))
                .collect(Collectors.joining());
        String rest = messages.size() <= MOST_NAMED
                ? ""
                : "\n  and " + (messages.size() - MOST_NAMED) + " more"
                        + (parent == null ? "" : ", with their folders in " + parent);
        return List.of(new Warning(
                "failed-runs",
                messages.size() + " of " + Words.count(runs, "run") + " failed, and the search went around them:"
                        + named + rest));
    }
}
