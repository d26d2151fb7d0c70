package org.costate.solvers.internal.program;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.costate.core.InputException;
import org.costate.core.internal.text.Setting;

/**
 * The finished runs of a program, one on each line of a file that only grows. A line has a checksum, so one that a crash
 * has torn does not count. Of two lines for one run, the later holds. Memory holds only where each starts.
 */
final class RunJournal {
    private static final byte[] HEADING = "costate calibration journal 1\n".getBytes(UTF_8);
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");

    private final Path file;
    private final String recipe;
    private final Map<String, Long> starts = new HashMap<>();
    private int foreign;

    /**
     * A run.
     *
     * @param values what was filled into the placeholders
     * @param files the {@link Fingerprints} of the files that the command names
     * @param ending {@code ok}, {@code failed}, or {@code failed after} and the milliseconds that it was allowed
     * @param text the table, or why there is none
     */
    record Line(String values, String files, String ending, String text) {}

    /** Opens or creates a journal, for the runs of the recipe with this digest. */
    RunJournal(Path file, String recipe) {
        this.file = file;
        this.recipe = recipe;
        try (RandomAccessFile access = new RandomAccessFile(file.toFile(), "rw")) {
            byte[] first = new byte[(int) Math.min(access.length(), HEADING.length)];
            access.readFully(first);
            if (!Arrays.equals(first, Arrays.copyOf(HEADING, first.length))) {
                throw new InputException(Setting.JOURNAL + " " + file
                        + ": this file is no journal of a calibration; choose another name");
            }
            access.write(HEADING, first.length, HEADING.length - first.length);
            index();
        } catch (IOException failure) {
            throw new InputException(
                    Setting.JOURNAL + " " + failure.getMessage() + "; name a file that can be written", failure);
        }
    }

    private void index() throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            long start = 0;
            for (byte[] line = readLine(in); line.length > 0; line = readLine(in)) {
                List<String> fields = fields(line);
                if (!fields.isEmpty() && fields.get(0).equals(recipe)) {
                    starts.put(fields.get(1), start);
                } else if (!fields.isEmpty()) {
                    foreign++;
                }
                start += line.length;
            }
        }
    }

    private static byte[] readLine(InputStream in) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next >= 0; next = next == '\n' ? -1 : in.read()) {
            line.write(next);
        }
        return line.toByteArray();
    }

    /** Returns the recipe and the parts of a {@link Line}; nothing if the line is damaged. */
    private static List<String> fields(byte[] line) {
        List<String> all = Arrays.stream(new String(line, UTF_8).stripTrailing().split("\t", -1))
                .map(field -> ESCAPE.matcher(field).replaceAll(found -> switch (found.group(1)) {
                    case "n" -> "\n";
                    case "t" -> "\t";
                    default -> Matcher.quoteReplacement(found.group(1));
                }))
                .toList();
        return all.size() == 6 && all.get(5).equals(Fingerprints.of(all.subList(0, 5))) ? all.subList(0, 5) : List.of();
    }

    /** Returns how many lines are of another command or other templates. */
    int foreign() {
        return foreign;
    }

    synchronized Optional<Line> find(String values) {
        Long start = starts.get(values);
        if (start == null) {
            return Optional.empty();
        }
        try (InputStream in = new BufferedInputStream(new FileInputStream(file.toFile()))) {
            in.skipNBytes(start);
            return Optional.of(fields(readLine(in)))
                    .filter(fields -> !fields.isEmpty() && fields.subList(0, 2).equals(List.of(recipe, values)))
                    .map(fields -> new Line(values, fields.get(2), fields.get(3), fields.get(4)));
        } catch (IOException failure) {
            throw new UncheckedIOException(file + " could not be read: " + failure.getMessage(), failure);
        }
    }

    /** Adds a run. It is then safe from the death of the process, and from a power cut. */
    synchronized void add(Line line) {
        List<String> fields = List.of(recipe, line.values(), line.files(), line.ending(), line.text());
        String text = fields.stream()
                .map(field -> field.replace("\\", "\\\\").replace("\n", "\\n").replace("\t", "\\t"))
                .collect(Collectors.joining("\t", "", "\t" + Fingerprints.of(fields) + "\n"));
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r");
                FileOutputStream out = new FileOutputStream(file.toFile(), true)) {
            in.seek(Math.max(0, in.length() - 1));
            if (in.read() != '\n') {
                out.write('\n');
            }
            starts.put(line.values(), in.length());
            out.write(text.getBytes(UTF_8));
            out.getFD().sync();
        } catch (IOException failure) {
            throw new UncheckedIOException(
                    file + " was not written: " + failure.getMessage() + "; make room, and run the command again",
                    failure);
        }
    }
}
