package org.costate.data.internal;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A source of rows. */
interface Rows {
    /** Returns the next row, or null after the last. */
    @Nullable
    Row next() throws IOException;
}
