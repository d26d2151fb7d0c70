package org.costate.tape.internal.derivative;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.tape.internal.graph.Lazy;
import org.costate.tape.internal.graph.Operation;

/**
 * The derivative of each smooth operation. The build has {@link SymjaDerivatives} write them into a resource, so no program
 * that uses Costate needs Symja, or waits for it to start. This class is thread-safe.
 */
final class DerivativeRules {
    /** It has a line for each operation: its name and its derivative in each operand, between tabs. */
    static final String RESOURCE = "rules.tsv";

    private static final Lazy<Map<String, List<String>>> TEXTS = new Lazy<>(DerivativeRules::read);
    private static final Map<Operation, List<FactoredRule>> PARSED = new ConcurrentHashMap<>();

    private DerivativeRules() {}

    /** Returns the derivative of an operation in each operand. */
    static List<FactoredRule> of(Operation operation) {
        List<FactoredRule> known = PARSED.get(operation);
        return known != null ? known : PARSED.computeIfAbsent(operation, DerivativeRules::parse);
    }

    private static List<FactoredRule> parse(Operation operation) {
        List<String> texts = Objects.requireNonNull(
                TEXTS.get().get(operation.name()),
                "the derivative of " + operation + " needs a function that tapes lack");
        return IntStream.range(0, texts.size())
                .mapToObj(position -> FactoredRule.of(Term.parse(texts.get(position)), position))
                .toList();
    }

    private static Map<String, List<String>> read() {
        try (InputStream stream = Objects.requireNonNull(
                DerivativeRules.class.getResourceAsStream(RESOURCE),
                RESOURCE + " is missing; Maven makes it, at process-classes")) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> List.of(line.split("\t", -1)))
                    .collect(Collectors.toMap(cells -> cells.get(0), cells -> cells.subList(1, cells.size())));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
