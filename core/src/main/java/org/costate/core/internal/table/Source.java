package org.costate.core.internal.table;

import org.jspecify.annotations.Nullable;

/** A column of a table. Two sources are equal if they are the same column of the same table object. */
public record Source(Table table, int index) {
    public Column column() {
        return table.columns().get(index);
    }

    /** Returns the header and the file, for a message. */
    public String describe() {
        return table.describe(index) + " in " + table.file();
    }

    /** Tells whether this column stands in that very table. */
    @SuppressWarnings("ReferenceEquality") // Comparing wide tables column by column would be slow.
    public boolean standsIn(Table other) {
        return table == other;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Source source && source.standsIn(table) && source.index == index;
    }

    @Override
    public int hashCode() {
        return 31 * System.identityHashCode(table) + index;
    }
}
