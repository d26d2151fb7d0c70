package org.costate.solvers.internal.program;

import java.util.Map;
import org.costate.core.ModelFailureException;
import org.jspecify.annotations.Nullable;

/** A finished run. Its folder waits until the table has been compared with the data, which may yet reject it. */
final class ProgramRun {
    private final Map<String, String> values;
    private final @Nullable ResultTable table;
    private final String failure;
    private @Nullable RunFolder folder;

    /** Takes a table, or why there is none. */
    ProgramRun(Map<String, String> values, @Nullable ResultTable table, String failure, @Nullable RunFolder folder) {
        this.values = values;
        this.table = table;
        this.failure = failure;
        this.folder = folder;
    }

    Map<String, String> values() {
        return values;
    }

    ResultTable table() {
        if (table == null) {
            throw new ModelFailureException(failure);
        }
        return table;
    }

    int size() {
        return table == null ? 0 : table.size();
    }

    /** Hands the folder to the first who asks, to keep or to remove. */
    synchronized @Nullable RunFolder takeFolder() {
        RunFolder taken = folder;
        folder = null;
        return taken;
    }

    /** Removes the folder, unless it was taken. */
    void release() {
        RunFolder taken = takeFolder();
        if (taken != null) {
            taken.remove();
        }
    }
}
