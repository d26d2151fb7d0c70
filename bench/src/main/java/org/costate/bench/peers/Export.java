package org.costate.bench.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.costate.bench.workload.Workload;
import org.costate.bench.workload.Workloads;
import org.costate.core.Parameter;
import org.costate.core.Problem;

/** Writes workloads as files for the peers and for the command. */
public final class Export {
    private Export() {}

    /** Takes a folder, then the names of workloads. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Path.of(arguments[0]);
        for (String name : List.of(arguments).subList(1, arguments.length)) {
            Workload workload = Workloads.named(name);
            Files.writeString(folder.resolve(name + ".model"), workload.model().text());
            Files.write(folder.resolve(name + ".csv"), table(workload));
            Files.write(folder.resolve(name + "-unknowns.csv"), unknowns(workload.problem()));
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
}
