package org.costate.data.internal;

import java.io.IOException;
import java.io.Reader;

/** Holds text to the limits as it passes, ends every line with a line feed, and can show its start twice. */
final class LimitedReader extends Reader {
    private static final int HEAD_LINES = 2000;
    private static final int HEAD_CHARACTERS = 500_000;

    private final Reader source;
    private final ReadRequest request;
    private String head = "";
    private int replayed;
    private long total;
    private int line = 1;
    private int lineLength;
    private boolean afterReturn;

    LimitedReader(Reader source, ReadRequest request) {
        this.source = source;
        this.request = request;
    }

    /** Returns whole lines from the start that reach well into the table. They are then read again. */
    String head() throws IOException {
        StringBuilder text = new StringBuilder();
        char[] buffer = new char[4096];
        int end = 0;
        int lines = 0;
        int numeric = 0;
        int wanted = request.options().headerLine().orElse(0);
        while (numeric < Layout.SAMPLE && lines < HEAD_LINES && (end < HEAD_CHARACTERS || numeric < 2)) {
            int next = text.indexOf("\n", Math.max(end, text.length() - buffer.length)) + 1;
            if (next > 0) {
                boolean counts = wanted-- <= 1 && text.charAt(end) != '#';
                numeric += counts && isNumeric(text, end, next) ? 1 : 0;
                lines += counts ? 1 : 0;
                end = next;
                continue;
            }
            int count = text.length() > 8 * HEAD_CHARACTERS ? -1 : fresh(buffer, 0, buffer.length);
            if (count < 0) {
                end = text.length();
                break;
            }
            text.append(buffer, 0, count);
        }
        head = text.toString();
        return head.substring(0, end);
    }

    private static boolean isNumeric(CharSequence text, int start, int end) {
        int digits = 0;
        int letters = 0;
        for (int i = start; i < end; i++) {
            digits += Character.isDigit(text.charAt(i)) ? 1 : 0;
            letters += Character.isLetter(text.charAt(i)) ? 1 : 0;
        }
        return 2 * digits > letters;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        if (replayed == head.length()) {
            return fresh(target, offset, length);
        }
        int count = Math.min(length, head.length() - replayed);
        head.getChars(replayed, replayed + count, target, offset);
        replayed += count;
        return count;
    }

    private int fresh(char[] target, int offset, int length) throws IOException {
        int kept = 0;
        while (kept == 0 && length > 0) {
            int count = source.read(target, offset, length);
            if (count < 0) {
                return -1;
            }
            total += count;
            if (total > request.limits().text()) {
                throw request.limits().tooLarge(request.file(), request.limits().text());
            }
            kept = normalise(target, offset, count);
        }
        return kept;
    }

    private int normalise(char[] text, int offset, int count) {
        int kept = offset;
        for (int i = offset; i < offset + count; i++) {
            char character = text[i];
            boolean secondHalf = afterReturn && character == '\n';
            afterReturn = character == '\r';
            if (secondHalf) {
                continue;
            }
            if (character == '\n' || character == '\r') {
                text[kept++] = '\n';
                lineLength = 0;
                if (line++ > request.limits().lines()) {
                    throw request.limits().tooManyLines(request.file());
                }
            } else if (++lineLength > request.limits().lineLength()) {
                throw request.limits().lineTooLong(request.file(), line);
            } else if (character != '\uFEFF') {
                // Files that were joined keep their byte-order marks in the middle.
                text[kept++] = character;
            }
        }
        return kept - offset;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
