package org.costate.cli.batch;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.costate.core.InputException;
import org.costate.results.internal.json.FitDocument;
import org.costate.results.internal.json.Json;
import org.costate.solvers.Status;
import org.jspecify.annotations.Nullable;

/**
 * The result of one case, as a line of the journal holds it.
 *
 * @param digest that of the data that was fitted
 * @param fit what {@code fit --json} prints, or the status {@code failed} and a message
 */
record Entry(String name, String digest, Map<?, ?> fit) {
    private static final String FAILED = "failed";

    static Json failure(String message) {
        return Json.object()
                .with("formatVersion", FitDocument.FORMAT_VERSION)
                .with("status", FAILED)
                .with("message", message);
    }

    static String line(String name, String digest, Json fit) {
        return Json.object()
                .with("name", name)
                .with("data", digest)
                .with("fit", fit)
                .toLine();
    }

    /** Returns nothing for a line that a crash has damaged. */
    static Optional<Entry> parse(String line) {
        try {
            return Json.parse("journal", line) instanceof Map<?, ?> entry
                            && entry.get("name") instanceof String name
                            && entry.get("data") instanceof String digest
                            && entry.get("fit") instanceof Map<?, ?> fit
                    ? Optional.of(new Entry(name, digest, fit))
                    : Optional.empty();
        } catch (InputException damaged) {
            return Optional.empty();
        }
    }

    String status() {
        return String.valueOf(fit.get("status"));
    }

    String message() {
        return String.valueOf(fit.get("message"));
    }

    boolean isFailed() {
        return status().equals(FAILED);
    }

    /** Tells whether {@code fit} would have exited with 0. */
    boolean isDone() {
        return status().equals(Status.CONVERGED.toString()) || status().equals(Status.TARGET_REACHED.toString());
    }

    List<String> warningCodes() {
        return fit.get("warnings") instanceof List<?> warnings
                ? warnings.stream()
                        .map(warning -> String.valueOf(member(warning, "code")))
                        .distinct()
                        .toList()
                : List.of();
    }

    /** Returns the number under these members of the fit, or NaN. A member of an array is its index. */
    double number(List<?> path) {
        Object value = fit;
        for (Object key : path) {
            value = member(value, key);
        }
        return value instanceof Double number ? number : Double.NaN;
    }

    private static @Nullable Object member(@Nullable Object container, Object key) {
        if (container instanceof List<?> list && key instanceof Integer index) {
            return list.get(index);
        }
        return container instanceof Map<?, ?> map ? map.get(key) : null;
    }
}
