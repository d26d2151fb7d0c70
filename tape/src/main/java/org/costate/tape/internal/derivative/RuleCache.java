package org.costate.tape.internal.derivative;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.costate.tape.internal.graph.Operation;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the derivatives of all operations, in memory and in a folder of the user's, so that Symja runs once for
 * each build. The file has a checksum, and then a line for each operation: its name and its derivatives, between tabs.
 * A file that is damaged, or cannot be written, costs time and nothing else. This class is thread-safe.
 */
final class RuleCache {
    private static final long LARGEST_FILE = 1 << 16;

    private final Map<Operation, List<FactoredRule>> parsed = new ConcurrentHashMap<>();
    private final @Nullable Path file;
    private final Supplier<Map<String, List<String>>> derive;
    private Map<String, List<String>> rules = Map.of();

    RuleCache(@Nullable Path folder, Supplier<Map<String, List<String>>> derive) {
        this.file = folder == null ? null : folder.resolve("rules");
        this.derive = derive;
    }

    /** Returns the derivative of an operation in each operand. */
    List<FactoredRule> derivativesOf(Operation operation) {
        List<FactoredRule> known = parsed.get(operation);
        return known != null ? known : parsed.computeIfAbsent(operation, this::parse);
    }

    private List<FactoredRule> parse(Operation operation) {
        List<String> texts = Objects.requireNonNull(
                all().get(operation.name()), "the derivative of " + operation + " needs a function that tapes lack");
        return IntStream.range(0, texts.size())
                .mapToObj(position -> FactoredRule.of(Term.parse(texts.get(position)), position))
                .toList();
    }

    /** Returns the derivatives of each operation as text, by its name. */
    synchronized Map<String, List<String>> all() {
        if (rules.isEmpty() && file != null) {
            rules = read(file).orElse(rules);
        }
        if (rules.isEmpty()) {
            rules = derive.get();
            if (file != null) {
                write(file, rules);
            }
        }
        return rules;
    }

    /** Takes the rules from another process of the same build. */
    synchronized void learn(Map<String, List<String>> known) {
        rules = rules.isEmpty() ? Map.copyOf(known) : rules;
    }

    private static Optional<Map<String, List<String>>> read(Path file) {
        try {
            if (!Files.isRegularFile(file) || Files.size(file) > LARGEST_FILE) {
                return Optional.empty();
            }
            String[] parts = Files.readString(file).split("\n", 2);
            if (parts.length < 2 || !parts[0].equals(checksum(parts[1]))) {
                return Optional.empty();
            }
            Map<String, List<String>> rules = new TreeMap<>();
            parts[1].lines()
                    .map(line -> List.of(line.split("\t", -1)))
                    .forEach(cells -> rules.put(cells.get(0), List.copyOf(cells.subList(1, cells.size()))));
            return Optional.of(rules);
        } catch (IOException unreadable) {
            return Optional.empty();
        }
    }

    /** Returns whether the file was written. Two processes write the same bytes, and a torn file fails its checksum. */
    private static boolean write(Path file, Map<String, List<String>> rules) {
        String body = rules.entrySet().stream()
                .map(rule -> rule.getKey() + "\t" + String.join("\t", rule.getValue()) + "\n")
                .collect(Collectors.joining());
        try {
            Files.createDirectories(file.getParent());
            Files.writeString(file, checksum(body) + "\n" + body);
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
