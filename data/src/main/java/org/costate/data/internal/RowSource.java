package org.costate.data.internal;

import java.io.IOException;
import java.util.List;
import org.costate.core.Warning;
import org.jspecify.annotations.Nullable;

/** A source of rows. */
interface RowSource {
    /** Returns the next row, or null after the last. */
    @Nullable
    Row next() throws IOException;

    /** Returns what was doubtful in the rows so far. */
    default List<Warning> warnings() {
        return List.of();
    }
}
