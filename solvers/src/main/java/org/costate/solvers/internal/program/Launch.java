package org.costate.solvers.internal.program;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.costate.core.internal.text.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * How one start of a program ended.
 *
 * @param text what it wrote, or why that does not count
 */
record Launch(Ending ending, String text) {
    /** How often a run looks whether it is to stop. Its own end is noticed at once. */
    static final long POLL_MILLISECONDS = 50;

    private static final long LARGEST_OUTPUT = 200_000_000;

    /** The statuses after the signals HUP, INT, KILL and TERM, which come from outside and say nothing of the point. */
    private static final Set<Integer> SIGNALLED = Set.of(129, 130, 137, 143);

    enum Ending {
        FINISHED,
        FAILED,
        TOO_SLOW,
        KILLED
    }

    /**
     * Runs the program to its end or to the limit.
     *
     * @param watcher ends the run by throwing
     */
    static Launch of(
            Recipe recipe, Map<String, String> values, RunFolder folder, @Nullable Duration limit, Runnable watcher)
            throws IOException, InterruptedException {
        recipe.writeTemplates(folder.path(), values);
        Path place = recipe.hasOwnFolder() ? folder.path() : RunFolder.HERE;
        Optional<Path> result = recipe.result(values).map(place::resolve);
        String before = result.map(Fingerprints::stamp).orElse("");
        ProcessGroup group;
        try {
            group = ProcessGroup.start(recipe.command(values), place, folder);
        } catch (IOException failure) {
            return new Launch(Ending.KILLED, "it could not be started: " + failure.getMessage());
        }
        try (group) {
            long began = System.nanoTime();
            while (!group.endsWithin(POLL_MILLISECONDS)) {
                watcher.run();
                if (limit != null && Duration.ofNanos(System.nanoTime() - began).compareTo(limit) > 0) {
                    return new Launch(
                            Ending.TOO_SLOW,
                            "it was ended at the limit of " + Numbers.brief(limit.toMillis() / 1e3) + " s");
                }
            }
        }
        if (group.status() != 0) {
            return new Launch(
                    SIGNALLED.contains(group.status()) ? Ending.KILLED : Ending.FAILED,
                    "it ended with status " + group.status());
        }
        return result.isPresent()
                ? collect(result.get(), before, folder)
                : read(folder.out().toPath());
    }

    /** A file that was there before, and was not written, may be the user's own, or the result of another run. */
    private static Launch collect(Path result, String before, RunFolder folder) throws IOException {
        String after = Fingerprints.stamp(result);
        if (after.isEmpty() || after.equals(before)) {
            return new Launch(Ending.FAILED, "it did not write " + result.getFileName());
        }
        boolean inside = result.normalize().startsWith(folder.path());
        return read(inside ? result : Files.move(result, folder.path().resolve("costate.result")));
    }

    private static Launch read(Path file) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) > LARGEST_OUTPUT) {
            return new Launch(
                    Ending.FAILED, "its output is gone, or is longer than " + LARGEST_OUTPUT / 1_000_000 + " MB");
        }
        return new Launch(Ending.FINISHED, new String(Files.readAllBytes(file), StandardCharsets.UTF_8));
    }
}
