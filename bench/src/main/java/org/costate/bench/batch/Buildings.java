package org.costate.bench.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes one file for each simulated building, and times {@code ./costate batch} on a tenth of them and on all, from the
 * start of the process to its end, in a small heap. Run it from the project's root.
 */
public final class Buildings {
    private static final int USUAL_COUNT = 10_000;
    private static final String HEAP = "-Xmx64m";

    private Buildings() {}

    /** Takes the number of buildings, or nothing. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        int count = arguments.length == 0 ? USUAL_COUNT : Integer.parseInt(arguments[0]);
        Path folder = Files.createTempDirectory("costate-buildings");
        try {
            write(folder, 0, 1);
            // This run builds the command and fills its caches.
            fit(folder);
            write(folder, 1, count / 10);
            double few = measure(folder);
            write(folder, count / 10, count);
            double all = measure(folder);
            System.out.printf(Locale.ROOT, "ten times the buildings took %.1f times the time%n", all / few);
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static void write(Path folder, int from, int to) throws IOException {
        Path data = Files.createDirectories(folder.resolve("data"));
        IntStream.range(from, to).parallel().forEach(number -> {
            try {
                Files.writeString(data.resolve(number + ".csv"), new Building(number).measure());
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
    }

    /** Returns the seconds that the command took. Every fit must converge. */
    private static double fit(Path folder) throws IOException, InterruptedException {
        Path table = folder.resolve("results.csv");
        Files.deleteIfExists(table);
        ProcessBuilder command = new ProcessBuilder(
                        "./costate",
                        "batch",
                        "examples/house/house.model",
                        folder + "/data",
                        "--output",
                        table.toString())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        command.environment().merge("COSTATE_JAVA_OPTIONS", HEAP, (given, heap) -> heap + " " + given);
        long began = System.nanoTime();
        int status = command.start().waitFor();
        if (status != 0) {
            throw new IllegalStateException("costate batch ended with status " + status);
        }
        return (System.nanoTime() - began) / 1e9;
    }

    /** A fit that misses the truth has no time, so this also counts the intervals that hold it. */
    private static double measure(Path folder) throws IOException, InterruptedException {
        double seconds = fit(folder);
        List<String> lines = Files.readAllLines(folder.resolve("results.csv"));
        int lower = List.of(lines.get(0).split(",", -1)).indexOf("lower95(heat_loss)");
        int covered = 0;
        for (String line : lines.subList(1, lines.size())) {
            String[] cells = line.split(",", -1);
            double truth = new Building(Integer.parseInt(cells[0])).heatLoss();
            boolean holds = !cells[lower].isEmpty()
                    && Double.parseDouble(cells[lower]) <= truth
                    && truth <= Double.parseDouble(cells[lower + 1]);
            covered += holds ? 1 : 0;
        }
        System.out.printf(
                Locale.ROOT,
                "%d buildings in %.1f s; the 95%% interval holds the true heat loss in %.1f%%%n",
                lines.size() - 1,
                seconds,
                100.0 * covered / (lines.size() - 1));
        return seconds;
    }
}
