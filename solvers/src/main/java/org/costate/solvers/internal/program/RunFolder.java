package org.costate.solvers.internal.program;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The temporary folder of one run, with what the program printed, and with its files if it has templates. */
record RunFolder(Path path) {
    /** The folder in which this process was started. */
    static final Path HERE = Path.of("").toAbsolutePath();

    private static final int LAST_LINES = 10;
    private static final int LAST_BYTES = 2000;

    static RunFolder create() throws IOException {
        return new RunFolder(createTemporary("costate-run-"));
    }

    /** Java pays no heed to TMPDIR, by which a cluster names its scratch disk. */
    static Path createTemporary(String prefix) throws IOException {
        String parent = Optional.ofNullable(System.getenv("TMPDIR"))
                .filter(name -> !name.isEmpty())
                .orElseGet(() -> System.getProperty("java.io.tmpdir"));
        return Files.createTempDirectory(Path.of(parent).toAbsolutePath(), prefix);
    }

    File out() {
        return path.resolve("costate.out").toFile();
    }

    File err() {
        return path.resolve("costate.err").toFile();
    }

    /** Returns the last lines of both outputs, indented, for a message. */
    String lastLines() {
        return Stream.of(out(), err())
                .flatMap(file -> lastLines(file).stream())
                .map(line -> "\n    " + line)
                .collect(Collectors.joining());
    }

    private static List<String> lastLines(File file) {
        try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
            byte[] end = new byte[(int) Math.min(in.length(), LAST_BYTES)];
            in.seek(in.length() - end.length);
            in.readFully(end);
            List<String> lines = new String(end, StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank())
                    .toList();
            return lines.subList(Math.max(0, lines.size() - LAST_LINES), lines.size());
        } catch (IOException removedByTheProgram) {
            return List.of();
        }
    }

    /** Removes the folder as far as that is permitted. Links are not followed. */
    void remove() {
        try (Stream<Path> files = Files.walk(path)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException | UncheckedIOException locked) {
            // A temporary file that stays is no reason to lose a result.
        }
    }
}
