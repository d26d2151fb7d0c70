package org.costate.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.costate.bench.workload.Workload;
import org.costate.bench.workload.Workloads;
import org.costate.core.Linearization;
import org.costate.core.Parameter;
import org.costate.core.Problem;
import org.costate.solvers.Control;
import org.costate.solvers.Fit;
import org.costate.solvers.Solver;

/** Writes workloads as files for the peers, with the answers that Costate gives for them. */
public final class Export {
    private Export() {}

    /** Takes a folder, then the names of workloads. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        for (String name : List.of(arguments).subList(1, arguments.length)) {
            Workload workload = Workloads.named(name);
            Problem problem = workload.problem();
            Files.writeString(folder.resolve(name + ".model"), workload.model().text());
            Files.write(folder.resolve(name + ".csv"), table(workload));
            Files.write(folder.resolve(name + "-unknowns.csv"), unknowns(problem));
            Files.writeString(folder.resolve(name + "-gradient.json"), gradient(problem));
            if (!name.startsWith("heat")) {
                Files.writeString(folder.resolve(name + "-fit.json"), fit(problem));
            }
        }
    }

    private static List<String> table(Workload workload) {
        List<String> lines = new ArrayList<>();
        lines.add(String.join(",", workload.columns().keySet()));
        for (int row = 0; row < workload.column("t").length; row++) {
            StringJoiner line = new StringJoiner(",");
            for (double[] column : workload.columns().values()) {
                line.add(Double.toString(column[row]));
            }
            lines.add(line.toString());
        }
        return lines;
    }

    private static List<String> unknowns(Problem problem) {
        List<String> lines = new ArrayList<>(List.of("start,lower,upper"));
        for (Parameter unknown : problem.unknowns()) {
            lines.add(unknown.start() + "," + unknown.lower() + "," + unknown.upper());
        }
        return lines;
    }

    private static String gradient(Problem problem) {
        Linearization start = problem.linearize(problem.start());
        return "{" + new Answer(2 * start.cost(), start.gradient()).members() + "}";
    }

    private static String fit(Problem problem) {
        Fit fit = Solver.automatic().solve(problem, Control.defaults().withThreads(1));
        double[] errors = fit.parameters().stream()
                .mapToDouble(estimate -> Double.isFinite(estimate.standardError()) ? estimate.standardError() : 0)
                .toArray();
        return "{" + new Answer(fit.sumOfSquares(), fit.problem().start()).members() + ", \"standardErrors\": "
                + Arrays.toString(errors) + "}";
    }
}
