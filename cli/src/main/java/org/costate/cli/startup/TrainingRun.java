package org.costate.cli.startup;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.cli.Main;
import org.costate.cli.common.ExitStatus;
import org.costate.cli.common.Interruption;

/**
 * Runs the everyday commands on tiny inputs, so that Java can list the classes they load. The launcher has those stored
 * ready for use, which is known as class data sharing.
 */
public final class TrainingRun {
    private static final int ROWS = 40;

    private static final String LINEAR = """
            time in h
            parameter r = 1 in [0.01, 100]
            parameter c = 3 in [0.01, 100]
            input u
            c*y' = (u - y)/r + 1
            y(start) = first(y)
            observe y
            report tau = r*c
            """;

    private static final String NONLINEAR = """
            parameter k = 0.5 in [0, 10]
            constant g = 2
            input u
            y' = -k*y^2/(1 + exp(-g*y)) + sqrt(abs(u))*sin(t)/10
            y(0) = 1 in [0, 50]
            observe y
            """;

    private static final String BOUNDED = """
            parameter k in [0.1, 1]
            y' = -k*y
            y(0) = 5
            observe y: within 5
            """;

    private TrainingRun() {}

    /** Rehearses in the folder that the one argument names. */
    public static void main(String[] arguments) throws IOException {
        Interruption.watch();
        run(Path.of(arguments[0]));
        Interruption.finish(ExitStatus.DONE);
    }

    /** Returns the exit status of each command line. */
    static Map<List<String>, Integer> run(Path folder) throws IOException {
        String linear = write(folder, "linear.model", LINEAR);
        String nonlinear = write(folder, "nonlinear.model", NONLINEAR);
        String bounded = write(folder, "bounded.model", BOUNDED);
        String dated = write(folder, "dated.csv", table(true));
        String plain = write(folder, "plain.csv", table(false));
        String room = write(folder, "room.csv", room());
        Map<List<String>, Integer> statuses = new LinkedHashMap<>();
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        for (List<String> line : List.of(
                List.of("fit", linear, dated),
                List.of("fit", nonlinear, plain, "--json"),
                List.of("simulate", nonlinear, plain),
                List.of(
                        "batch",
                        linear,
                        plain,
                        "--output",
                        folder.resolve("table.csv").toString()),
                List.of(
                        "thermal",
                        "fit",
                        "r1c1",
                        room,
                        "--report",
                        folder.resolve("report.html").toString()),
                List.of("enclose", bounded, "--until", "1", "--every", "0.5"),
                List.of("gradient", TrainingProblem.writeTo(folder).toString(), "--json"),
                List.of("fit", "--help"))) {
            statuses.put(line, Main.run(nowhere, nowhere, line.toArray(String[]::new)));
        }
        return statuses;
    }

    private static String write(Path folder, String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static String room() {
        StringBuilder table = new StringBuilder("t indoor outdoor heating\n");
        double indoor = 20;
        for (int row = 0; row < ROWS; row++) {
            int heating = row % 10 < 5 ? 3000 : 0;
            table.append(3600 * row + " " + indoor + " 5 " + heating + "\n");
            indoor += (5 + heating / 100.0 - indoor) / 20;
        }
        return table.toString();
    }

    private static String table(boolean dated) {
        StringBuilder table = new StringBuilder("time,u,y\n");
        for (int row = 0; row < ROWS; row++) {
            table.append(dated ? LocalDateTime.of(2020, 1, 1, 0, 0).plusHours(row) : row)
                    .append(',')
                    .append(Math.sin(row / 3.0))
                    .append(',')
                    .append(1 + 4 * Math.exp(-row / 4.0) + Math.sin(row / 3.0 - 1) / 2)
                    .append('\n');
        }
        return table.toString();
    }
}
