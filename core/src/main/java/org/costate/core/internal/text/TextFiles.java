package org.costate.core.internal.text;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import org.costate.core.InputException;

/** Opens the files that users name, and reads the small ones whole. */
public final class TextFiles {
    /** The most characters that {@link #read} takes. */
    public static final int LARGEST = 16_000_000;

    private TextFiles() {}

    /**
     * Returns the text of a file in any encoding that {@link DecodingReader} knows, with every line ending as
     * {@code \n}.
     *
     * @throws InputException if the file is missing, unreadable, a folder, not text, or too large
     */
    public static String read(Path file) {
        try (InputStream bytes = open(file);
                Reader reader = DecodingReader.of(bytes, file.toString(), null)) {
            StringBuilder text = new StringBuilder();
            char[] buffer = new char[8192];
            for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
                text.append(buffer, 0, count);
                if (text.length() > LARGEST) {
                    throw new InputException(file + ": the file has more than " + LARGEST / 1_000_000
                            + " million characters, the limit for a model or a saved fit."
                            + " Check that it is the right file.");
                }
            }
            return text.toString().replace("\r\n", "\n").replace('\r', '\n');
        } catch (IOException failure) {
            throw unreadable(file.toString(), failure);
        }
    }

    /** Opens a file, or says why it cannot be opened. */
    public static InputStream open(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(file + ": this is a folder. Name a file in it.");
        }
        try {
            return Files.newInputStream(file);
        } catch (NoSuchFileException failure) {
            throw new InputException(file + ": there is no such file. " + suggestion(file), failure);
        } catch (AccessDeniedException failure) {
            throw new InputException(file + ": you have no permission to read this file.", failure);
        } catch (IOException failure) {
            throw unreadable(file.toString(), failure);
        }
    }

    /** Returns the error for a failure in the middle of reading. */
    public static InputException unreadable(String file, Exception failure) {
        String reason = failure.getMessage() == null ? "it ends too early" : failure.getMessage();
        return new InputException(
                file + ": the file cannot be read (" + Excerpts.shorten(reason)
                        + "). Check that it is whole, or save it again.",
                failure);
    }

    private static String suggestion(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        String[] neighbours = folder == null ? null : new File(folder.toString()).list();
        if (neighbours == null) {
            return "Check the folder's name.";
        }
        Arrays.sort(neighbours);
        return Spelling.nearest(String.valueOf(file.getFileName()), Arrays.asList(neighbours))
                .map(name -> "Did you mean " + Excerpts.shorten(name) + "?")
                .orElse("Check its name and folder.");
    }
}
