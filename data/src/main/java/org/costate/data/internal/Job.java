package org.costate.data.internal;

import java.io.File;
import java.util.Locale;
import org.costate.core.InputException;
import org.costate.data.ReadOptions;

/**
 * The reading of one file.
 *
 * @param file the file as the user named it
 * @param name the same without its folder and extensions
 */
public record Job(String file, String name, ReadOptions options, Limits limits) {
    /** Returns the job for a file, within the standard limits. */
    public static Job of(String file, ReadOptions options) {
        String name = file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf(File.separatorChar)) + 1);
        if (name.toLowerCase(Locale.ROOT).endsWith(".gz")) {
            name = name.substring(0, name.length() - ".gz".length());
        }
        int dot = name.lastIndexOf('.');
        return new Job(file, dot > 0 ? name.substring(0, dot) : name, options, Limits.standard());
    }

    InputException error(int line, String message) {
        return new InputException(file + (line > 0 ? ":" + line : "") + ": " + message);
    }
}
