package org.costate.data.internal.cells;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The text of one column, packed so that it takes about as much memory as it did in the file. */
public final class Cells implements Iterable<String> {
    private static final int CHUNK = 8192;

    private final List<String> chunks;
    private final int size;
    private final boolean hasWords;

    private Cells(List<String> chunks, int size, boolean hasWords) {
        this.hasWords = hasWords;
        this.chunks = chunks;
        this.size = size;
    }

    /** Takes cells in order. */
    public static final class Builder {
        private final List<String> chunks = new ArrayList<>();
        private final StringBuilder open = new StringBuilder();
        private int size;
        private boolean hasWords;

        public void add(String cell) {
            open.append(cell.replace('\n', ' ')).append('\n');
            size++;
            hasWords |= !cell.isEmpty() && Character.isLetter(cell.charAt(0));
            if (open.length() >= CHUNK) {
                chunks.add(open.toString());
                open.setLength(0);
            }
        }

        public Cells build() {
            if (!open.isEmpty()) {
                chunks.add(open.toString());
            }
            return new Cells(List.copyOf(chunks), size, hasWords);
        }
    }

    int size() {
        return size;
    }

    /** Tells whether every cell is empty. */
    public boolean isEmpty() {
        return chunks.stream().allMatch(String::isBlank);
    }

    /** Tells whether any cell holds this text, much faster than a look at each. */
    boolean mentions(String text) {
        return chunks.stream().anyMatch(chunk -> chunk.contains(text));
    }

    /** Tells whether any cell begins with a letter. */
    public boolean hasWords() {
        return hasWords;
    }

    /** Returns the cells of some rows. */
    public Cells only(BitSet rows) {
        if (rows.cardinality() == size) {
            return this;
        }
        Builder kept = new Builder();
        int row = 0;
        for (String cell : this) {
            if (rows.get(row++)) {
                kept.add(cell);
            }
        }
        return kept.build();
    }

    /** Returns as many cells, of which all but those of some rows are empty. */
    Cells blankExcept(IntPredicate rows) {
        Builder kept = new Builder();
        int row = 0;
        for (String cell : this) {
            kept.add(rows.test(row++) ? cell : "");
        }
        return kept.build();
    }

    /** Returns the cells changed one by one, in order. */
    Cells map(UnaryOperator<String> change) {
        Builder changed = new Builder();
        forEach(cell -> changed.add(change.apply(cell)));
        return changed.build();
    }

    Stream<String> stream() {
        return StreamSupport.stream(spliterator(), false);
    }

    /** Returns one cell, for a message: it takes time in proportion to the row. */
    public String get(int row) {
        Iterator<String> cells = iterator();
        for (int skipped = 0; skipped < row; skipped++) {
            cells.next();
        }
        return cells.next();
    }

    @Override
    public Iterator<String> iterator() {
        return new Iterator<>() {
            private int chunk;
            private int position;

            @Override
            public boolean hasNext() {
                return chunk < chunks.size();
            }

            @Override
            public String next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                String text = chunks.get(chunk);
                int end = text.indexOf('\n', position);
                String cell = text.substring(position, end);
                position = end + 1 == text.length() ? 0 : end + 1;
                chunk += position == 0 ? 1 : 0;
                return cell;
            }
        };
    }
}
