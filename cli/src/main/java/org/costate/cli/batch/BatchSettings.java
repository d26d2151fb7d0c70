package org.costate.cli.batch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** All that the results depend on, apart from the data. Only results with equal settings share a table. */
record BatchSettings(Map<String, String> values) {
    private static final String MODEL = "model";
    private static final String VERSION = "version";

    /** Any other option counts, so that one which is added later cannot be forgotten. */
    private static final Set<String> WITHOUT_EFFECT =
            Set.of("--output", "--json", "--threads", "--time-limit", "--with", "--experiment");

    static BatchSettings of(CommandSpec command, String model, Optional<Path> savedFit) {
        Map<String, String> values = new TreeMap<>();
        values.put(MODEL, Digests.of(String.join("\n", model.lines().toList())));
        values.put(VERSION, String.join(" ", command.root().version()));
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
            if (!WITHOUT_EFFECT.contains(option.longestName())) {
                values.put(option.longestName(), String.join(" ", option.originalStringValues()));
            }
        }
        savedFit.ifPresent(file -> values.put("--values", Digests.of(file)));
        return new BatchSettings(values);
    }

    /** Returns how earlier settings differ from these, for a message. A later version goes on from an earlier one. */
    List<String> differences(Map<?, ?> earlier) {
        return Stream.concat(values.keySet().stream(), earlier.keySet().stream().map(String::valueOf))
                .distinct()
                .filter(key -> !key.equals(VERSION) && !Objects.equals(values.get(key), earlier.get(key)))
                .map(key -> switch (key) {
                    case MODEL -> "another model";
                    case "--values" -> "other --values";
                    default -> earlier.containsKey(key) ? (key + " " + earlier.get(key)).strip() : "no " + key;
                })
                .toList();
    }
}
