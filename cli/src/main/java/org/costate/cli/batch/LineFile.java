package org.costate.cli.batch;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A file that grows by whole lines. A last line with no line break was cut off by a crash, and does not count. */
final class LineFile implements Closeable {
    private static final int CHUNK = 4096;

    private final Path path;
    private final FileChannel channel;

    /** A line without its break, and where the next one starts. */
    record Line(String text, long next) {}

    private LineFile(Path path, StandardOpenOption how) throws IOException {
        this.path = path;
        channel = FileChannel.open(path, how, StandardOpenOption.READ, StandardOpenOption.WRITE);
    }

    static LineFile open(Path path) throws IOException {
        return new LineFile(path, StandardOpenOption.CREATE);
    }

    static LineFile temporary() throws IOException {
        return new LineFile(Files.createTempFile("costate-batch", ".journal"), StandardOpenOption.DELETE_ON_CLOSE);
    }

    /** Takes the file until it is closed or the process ends, unless another has it. */
    boolean lock() throws IOException {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldHere) {
            return false;
        }
    }

    boolean isEmpty() throws IOException {
        return channel.size() == 0;
    }

    /** Returns the whole line that starts here, if there is one. */
    @Nullable
    Line read(long start) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK);
        try {
            while (channel.read(chunk.clear(), start + text.size()) > 0) {
                int end = 0;
                while (end < chunk.position() && chunk.get(end) != '\n') {
                    end++;
                }
                text.write(chunk.array(), 0, end);
                if (end < chunk.position()) {
                    return new Line(text.toString(StandardCharsets.UTF_8), start + text.size() + 1);
                }
            }
            return null;
        } catch (IOException failure) {
            throw new UncheckedIOException(path + " could not be read: " + failure.getMessage(), failure);
        }
    }

    /** Adds a line, and returns where it starts. It is then safe from the death of the process. */
    synchronized long append(String line) {
        ByteBuffer bytes = StandardCharsets.UTF_8.encode(line + "\n");
        try {
            long start = channel.size();
            while (bytes.hasRemaining()) {
                channel.write(bytes, start + bytes.position());
            }
            return start;
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    path + " was not written: " + Objects.requireNonNullElse(failure.getMessage(), "it is closed")
                            + "; make room, and run the command again",
                    failure);
        }
    }

    void truncate(long length) throws IOException {
        channel.truncate(length);
    }

    /** Makes the lines safe from a power cut too. */
    void force() throws IOException {
        channel.force(false);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
