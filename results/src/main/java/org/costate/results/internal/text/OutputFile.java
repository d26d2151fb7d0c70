package org.costate.results.internal.text;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.Objects;
import java.util.UUID;
import org.costate.core.InputException;

/** A file that a command writes: whole or not at all, and never over an input. */
public final class OutputFile {
    private final Path named;
    private final Path target;

    private OutputFile(Path named, Path target) {
        this.named = named;
        this.target = target;
    }

    /** What goes into a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Writer out) throws IOException;
    }

    /** Checks that a file can be written. Call it before the work, so that none is lost to a slip in the name. */
    public static OutputFile of(String option, Path file, Collection<Path> inputs) {
        try {
            Path target = Files.exists(file) && Files.isRegularFile(file) ? file.toRealPath() : file.toAbsolutePath();
            for (Path input : inputs) {
                if (Files.exists(target) && Files.exists(input) && Files.isSameFile(target, input)) {
                    throw new InputException(option + " " + file + ": this file is an input; choose another name");
                }
            }
            Path folder = target.getParent();
            if (Files.isDirectory(target) || folder == null || !Files.isDirectory(folder)) {
                throw new InputException(option + " " + file + ": name a file in a folder that exists");
            }
            if (!Files.isWritable(Files.exists(target) ? target : folder)) {
                throw new InputException(option + " " + file + ": writing here is not permitted; choose another place");
            }
            return new OutputFile(file, target);
        } catch (IOException failure) {
            throw new InputException(option + " " + file + ": " + reason(failure) + "; choose another place", failure);
        }
    }

    public Path path() {
        return target;
    }

    /** Writes the content in UTF-8. */
    public void write(Content content) {
        try {
            if (Files.exists(target) && !Files.isRegularFile(target)) {
                // A device or a pipe cannot be replaced.
                try (Writer out = Files.newBufferedWriter(target)) {
                    content.writeTo(out);
                }
            } else {
                replace(content);
            }
        } catch (IOException failure) {
            throw notWritten(failure);
        } catch (UncheckedIOException failure) {
            throw notWritten(Objects.requireNonNull(failure.getCause()));
        }
    }

    private void replace(Content content) throws IOException {
        Path partial = target.resolveSibling(".costate-" + UUID.randomUUID() + ".part");
        try {
            try (FileChannel channel =
                    FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                Writer out = new BufferedWriter(Channels.newWriter(channel, StandardCharsets.UTF_8));
                content.writeTo(out);
                out.flush();
                channel.force(false);
            }
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private UncheckedIOException notWritten(IOException failure) {
        return new UncheckedIOException(named + " was not written: " + reason(failure), failure);
    }

    private static String reason(IOException failure) {
        String reason = failure instanceof FileSystemException refusal ? refusal.getReason() : failure.getMessage();
        return Objects.requireNonNullElse(reason, "access was refused");
    }
}
