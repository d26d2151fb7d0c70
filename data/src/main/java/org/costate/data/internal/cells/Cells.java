package org.costate.data.internal.cells;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** The text of one column, packed so that it takes about as much memory as it did in the file. */
public final class Cells implements Iterable<String> {
    private static final int CHUNK = 8192;

    private final List<String> chunks;
    private final int size;

    private Cells(List<String> chunks, int size) {
        this.chunks = chunks;
        this.size = size;
    }

    /** Takes cells in order. */
    public static final class Builder {
        private final List<String> chunks = new ArrayList<>();
        private final StringBuilder open = new StringBuilder();
        private int size;

        public void add(String cell) {
            open.append(cell.replace('\n', ' ')).append('\n');
            size++;
            if (open.length() >= CHUNK) {
                chunks.add(open.toString());
                open.setLength(0);
            }
        }

        public Cells build() {
            if (!open.isEmpty()) {
                chunks.add(open.toString());
            }
            return new Cells(List.copyOf(chunks), size);
        }
    }

    int size() {
        return size;
    }

    /** Tells whether every cell is empty. */
    public boolean isEmpty() {
        return chunks.stream().allMatch(String::isBlank);
    }

    /** Returns one cell, for a message: it takes time in proportion to the row. */
    String get(int row) {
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
