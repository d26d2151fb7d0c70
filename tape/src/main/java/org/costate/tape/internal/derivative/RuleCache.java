package org.costate.tape.internal.derivative;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the derivatives of each shape, in memory and in a folder of the user's. A file holds one shape, its
 * derivatives and a checksum, as text. One that is damaged, or cannot be written, costs time and nothing else.
 */
final class RuleCache {
    private static final long LARGEST_FILE = 1 << 16;

    private final Map<String, List<Term>> remembered = new ConcurrentHashMap<>();
    private final @Nullable Path folder;
    private final Function<Term, List<Term>> derive;

    RuleCache(@Nullable Path folder, Function<Term, List<Term>> derive) {
        this.folder = folder;
        this.derive = derive;
    }

    List<Term> derivativesOf(Term shape) {
        return remembered.computeIfAbsent(shape.toString(), key -> {
            if (folder == null) {
                return derive.apply(shape);
            }
            Path file = folder.resolve(checksum(key));
            return read(file, key).orElseGet(() -> {
                List<Term> derivatives = derive.apply(shape);
                write(file, key, derivatives);
                return derivatives;
            });
        });
    }

    /** Returns the derivatives of each shape that has been asked for, as text. */
    Map<String, List<String>> known() {
        Map<String, List<String>> rules = new HashMap<>();
        remembered.forEach((shape, derivatives) ->
                rules.put(shape, derivatives.stream().map(Term::toString).toList()));
        return rules;
    }

    void learn(Map<String, List<String>> rules) {
        rules.forEach((shape, derivatives) -> remembered.putIfAbsent(
                shape, derivatives.stream().map(Term::parse).toList()));
    }

    private static Optional<List<Term>> read(Path file, String key) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > LARGEST_FILE) {
                return Optional.empty();
            }
            List<String> lines = Files.readAllLines(file);
            boolean intact = lines.size() > 2
                    && lines.get(1).equals(key)
                    && lines.get(0).equals(checksum(String.join("\n", lines.subList(1, lines.size()))));
            return intact ? Optional.of(lines.stream().skip(2).map(Term::parse).toList()) : Optional.empty();
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    /** Returns whether the file was written. Two processes write the same bytes, and a torn file fails its checksum. */
    private static boolean write(Path file, String key, List<Term> derivatives) {
        StringJoiner body = new StringJoiner("\n").add(key);
        derivatives.forEach(derivative -> body.add(derivative.toString()));
        try {
            Files.createDirectories(file.getParent());
            Files.writeString(file, checksum(body.toString()) + "\n" + body + "\n");
            return true;
        } catch (IOException unwritable) {
            return false;
        }
    }

    private static String checksum(String text) {
        CRC32 checksum = new CRC32();
        checksum.update(text.getBytes(StandardCharsets.UTF_8));
        return Long.toHexString(checksum.getValue()) + Integer.toHexString(text.hashCode());
    }
}
