package org.costate.data.internal;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/**
 * Text in which a quote that is a whole cell becomes a ditto mark. To a CSV parser it would open a quoted cell, which
 * swallows the rows below. It is left alone where reading it so gives the line as many cells as the line above has.
 */
final class LoneQuotes extends Reader {
    private final Reader source;
    private final char separator;
    private char[] text = new char[8192];
    private int position;

    /** The text before this is whole lines that have been looked at. */
    private int ready;

    private int end;
    private boolean ended;
    private boolean inQuotes;
    private int cells;
    private int cellsAbove;

    LoneQuotes(Reader source, char separator) {
        this.source = source;
        this.separator = separator;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        while (position == ready) {
            if (ended && ready == end) {
                return -1;
            }
            advance();
        }
        int count = Math.min(length, ready - position);
        System.arraycopy(text, position, target, offset, count);
        position += count;
        return count;
    }

    /** Reads on, and looks at each line that is followed by a whole one. */
    private void advance() throws IOException {
        System.arraycopy(text, ready, text, 0, end - ready);
        end -= ready;
        position = 0;
        ready = 0;
        text = 2 * end < text.length ? text : Arrays.copyOf(text, 2 * text.length);
        while (!ended && end < text.length) {
            int count = source.read(text, end, text.length - end);
            ended = count < 0;
            end += Math.max(0, count);
        }
        for (int lineEnd = lineEnd(0); ready < end; ) {
            int nextEnd = lineEnd(lineEnd + 1);
            if (nextEnd == end && !ended) {
                return;
            }
            look(ready, lineEnd, nextEnd);
            ready = Math.min(end, lineEnd + 1);
            lineEnd = nextEnd;
        }
    }

    private int lineEnd(int start) {
        int index = Math.min(start, end);
        while (index < end && text[index] != '\n') {
            index++;
        }
        return index;
    }

    private void look(int start, int lineEnd, int nextEnd) {
        boolean continued = inQuotes;
        cells = continued ? cells : 1;
        boolean anyLone = scan(start, lineEnd, false);
        if (anyLone && !continued && (inQuotes || cells != cellsAbove) && !closesCell(lineEnd + 1, nextEnd)) {
            inQuotes = false;
            cells = 1;
            scan(start, lineEnd, true);
        }
        cellsAbove = inQuotes || cells == 1 ? cellsAbove : cells;
    }

    /** Counts the cells of a line as the parser would, and tells whether a quote stands alone in one. */
    private boolean scan(int start, int lineEnd, boolean replacing) {
        boolean anyLone = false;
        boolean mayOpen = !inQuotes;
        for (int i = start; i < lineEnd; i++) {
            char character = text[i];
            if (character != '"') {
                cells += !inQuotes && character == separator ? 1 : 0;
                mayOpen = !inQuotes && (character == separator || (mayOpen && character == ' '));
            } else if (inQuotes) {
                boolean doubled = i + 1 < lineEnd && text[i + 1] == '"';
                inQuotes = doubled;
                i += doubled ? 1 : 0;
            } else if (mayOpen) {
                boolean lone = endsCell(i + 1, lineEnd);
                anyLone |= lone;
                inQuotes = !(lone && replacing);
                text[i] = inQuotes ? '"' : DittoMarks.MARK;
                mayOpen = false;
            }
        }
        return anyLone;
    }

    private boolean endsCell(int start, int lineEnd) {
        int next = start;
        while (next < lineEnd && text[next] == ' ') {
            next++;
        }
        return next == lineEnd || text[next] == separator;
    }

    /** Tells whether a line is the rest of a quoted cell that began with a line break: its first quote ends a word. */
    private boolean closesCell(int start, int lineEnd) {
        int quote = start;
        while (quote < lineEnd && text[quote] != '"') {
            quote++;
        }
        return inQuotes
                && quote > start
                && quote < lineEnd
                && text[quote - 1] != separator
                && text[quote - 1] != ' '
                && endsCell(quote + 1, lineEnd);
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
