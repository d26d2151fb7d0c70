package org.costate.cli.batch;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.costate.cli.Main;
import org.costate.results.internal.json.Json;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Files of exponential decay at known rates, and a way to run commands on them. */
abstract class Batches {
    static final String MODEL = "parameter k = 1 in [0, 10]\ny' = -k*y\ny(0) = 5\nobserve y\n";

    @TempDir
    Path folder;

    record Run(int status, String out, String err) {
        Map<?, ?> json() {
            return (Map<?, ?>) Json.parse("output", out);
        }

        Map<?, ?> fits() {
            return (Map<?, ?>) json().get("fits");
        }

        double rate(String name) {
            return new Entry(name, "", (Map<?, ?>) fits().get(name)).number(List.of("parameters", "k", "value"));
        }
    }

    @BeforeEach
    void writeModel() throws IOException {
        write("decay.model", MODEL);
    }

    static Run run(String... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
        return new Run(status, out.toString(), err.toString());
    }

    static double rate(int file) {
        return 0.2 + file % 50 / 100.0;
    }

    static String decay(double rate) {
        StringBuilder table = new StringBuilder("t,y\n");
        for (int t = 0; t < 12; t++) {
            table.append(t + "," + (5 * Math.exp(-rate * t) + 1e-4 * Math.sin(7 * t * t)) + "\n");
        }
        return table.toString();
    }

    void writeFiles(int count) throws IOException {
        for (int file = 0; file < count; file++) {
            write("data/d" + file + ".csv", decay(rate(file)));
        }
    }

    String write(String name, String text) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), text).toString();
    }

    String path(String name) {
        return folder.resolve(name).toString();
    }

    String model() {
        return path("decay.model");
    }

    List<String> table() throws IOException {
        return Files.readAllLines(folder.resolve("out.csv"));
    }
}
