package org.costate.data.internal;

import java.util.Locale;
import org.costate.core.InputException;

/**
 * The most that one file may hold.
 *
 * @param lines lines or rows, empty ones included
 * @param lineLength characters in a line, or in a row whose quoted cells span lines
 * @param unpacked characters of text, or bytes of a workbook's parts, after unpacking
 * @param memory bytes of heap for the table
 */
public record ReadLimits(int lines, int columns, int lineLength, long unpacked, long memory) {
    /** Returns the documented limits. Half of the heap is left for the work that follows. */
    public static ReadLimits standard() {
        return new ReadLimits(
                20_000_000,
                20_000,
                1_000_000,
                1_000_000_000,
                Runtime.getRuntime().maxMemory() / 2);
    }

    /** Returns the most characters of text. More than the heap holds cannot be a table that fits, so reading stops. */
    long text() {
        return Math.min(unpacked, 2 * memory);
    }

    InputException tooManyLines(String file) {
        return new InputException(file + ": the file has more than " + count(lines)
                + " lines, which is the limit. Thin it out, or save only the span to be fitted.");
    }

    InputException tooManyColumns(String file, int line) {
        return new InputException(file + ":" + line + ": this row has more than " + count(columns)
                + " cells, which is the limit. Each series should be a column, and each instant a row.");
    }

    InputException lineTooLong(String file, int line) {
        return new InputException(file + ":" + line + ": this line is longer than " + count(lineLength)
                + " characters, which is the limit. Check that the file is a table with one row on each line.");
    }

    InputException tooLarge(String file, long limit) {
        return new InputException(file + ": the file's content is larger than " + count(limit / 1_000_000)
                + " MB, which is the limit" + (limit < unpacked ? " in this much memory" : "")
                + ". Save only the columns and the span to be fitted.");
    }

    InputException outOfMemory(String file) {
        return new InputException(file + ": the table needs more than the " + count(memory >> 20)
                + " MB of memory that is left for it. Save only the columns and the span to be fitted, or give Java"
                + " more, as with COSTATE_JAVA_OPTIONS=-Xmx4g.");
    }

    private static String count(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }
}
