package org.costate.bench.solvers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.costate.core.Problem;
import org.costate.exchange.Petab;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Multistart;
import org.costate.solvers.Status;

/**
 * Prints how long a multistart takes to come within 2 of the log-likelihood at a PEtab problem's nominal values, from drawn
 * starts alone. The arguments are folders. The properties {@code seeds} (5), {@code starts} (1000) and {@code seconds} (120) set
 * the trials.
 */
public final class OptimumTable {
    private static final double NEAR = 2;

    private record Attempt(Fit fit, double seconds, double processorSeconds) {
        boolean succeeded() {
            return fit.status() == Status.TARGET_REACHED;
        }
    }

    private OptimumTable() {}

    public static void main(String[] folders) throws IOException {
        System.out.println(
                "| Problem | Unknowns | Seeds that came near | Runs / Jacobians, median"
                        + " | Processor seconds, median | longest | Seconds, median | longest |\n|---|---|---|---|---|---|---|---|");
        for (String folder : folders) {
            Problem problem = Petab.problem(yamlIn(Path.of(folder)));
            List<Attempt> attempts = new ArrayList<>();
            for (int seed = 1; seed <= Integer.getInteger("seeds", 5); seed++) {
                attempts.add(attempt(problem, seed));
            }
            System.out.println(row(Path.of(folder).getFileName().toString(), problem, attempts));
        }
    }

    private static Path yamlIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().matches(".*\\.ya?ml"))
                    .sorted()
                    .findFirst()
                    .orElseThrow(() -> new IOException(folder + " holds no PEtab problem"));
        }
    }

    private static Attempt attempt(Problem problem, int seed) {
        Multistart search = new Multistart(Integer.getInteger("starts", 1000))
                .withoutOwnStart()
                .withTargetCost(problem.cost(problem.start()) + NEAR);
        Control control =
                Control.defaults().withSeed(seed).withTimeLimit(Duration.ofSeconds(Integer.getInteger("seconds", 120)));
        double used = processorSeconds();
        long began = System.nanoTime();
        Fit fit = search.solve(problem, control);
        return new Attempt(fit, (System.nanoTime() - began) / 1e9, processorSeconds() - used);
    }

    private static double processorSeconds() {
        return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toMillis() / 1e3;
    }

    private static String row(String name, Problem problem, List<Attempt> attempts) {
        Attempt median = attempts.stream()
                .sorted(Comparator.comparingLong(
                        attempt -> attempt.fit().effort().jacobians()))
                .toList()
                .get(attempts.size() / 2);
        return String.format(
                Locale.ROOT,
                "| %s | %d | %d of %d | %d / %d | %s | %s |",
                name,
                problem.unknowns().size(),
                attempts.stream().filter(Attempt::succeeded).count(),
                attempts.size(),
                median.fit().effort().evaluations(),
                median.fit().effort().jacobians(),
                medianAndLongest(attempts.stream().map(Attempt::processorSeconds)),
                medianAndLongest(attempts.stream().map(Attempt::seconds)));
    }

    private static String medianAndLongest(Stream<Double> times) {
        List<Double> sorted = times.sorted().toList();
        return String.format(Locale.ROOT, "%.1f | %.1f", sorted.get(sorted.size() / 2), sorted.get(sorted.size() - 1));
    }
}
