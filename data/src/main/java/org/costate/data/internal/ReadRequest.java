package org.costate.data.internal;

import java.io.File;
import java.util.Locale;
import org.costate.core.InputException;
import org.costate.core.Warning;
import org.costate.data.ReadOptions;

/**
 * The reading of one file.
 *
 * @param file the file as the user named it
 * @param name the same without its folder and extensions
 */
public record ReadRequest(String file, String name, ReadOptions options, ReadLimits limits) {
    /** Returns the request for a file, within the standard limits. */
    public static ReadRequest of(String file, ReadOptions options) {
        String name = file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf(File.separatorChar)) + 1);
        if (name.toLowerCase(Locale.ROOT).endsWith(".gz")) {
            name = name.substring(0, name.length() - ".gz".length());
        }
        int dot = name.lastIndexOf('.');
        return new ReadRequest(file, dot > 0 ? name.substring(0, dot) : name, options, ReadLimits.standard());
    }

    InputException error(int line, String message) {
        return new InputException(place(line) + message);
    }

    Warning warning(String code, int line, String message) {
        return new Warning(code, place(line) + message);
    }

    /** The line 0 stands for the whole file. */
    private String place(int line) {
        return file + (line > 0 ? ":" + line : "") + ": ";
    }
}
