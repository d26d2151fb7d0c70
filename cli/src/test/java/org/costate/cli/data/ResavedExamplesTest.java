package org.costate.cli.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.data.DataFiles;
import org.costate.estimation.internal.binding.Binding;
import org.costate.estimation.internal.binding.Measurements;
import org.costate.symbolic.Formulas;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each example, saved in other ways, hands the solver the same numbers to the last bit. */
class ResavedExamplesTest {
    private static final Path EXAMPLES = Path.of("..", "examples");

    @TempDir
    static Path folder;

    /** Returns a small simulated case with dates, and the examples whose table has the name of their model. */
    static List<Path> examples() throws IOException {
        Path tank = Files.writeString(
                folder.resolve("tank.model"),
                "parameter k = 1\ninput u\ny' = u - k*y\ny(start) = first(y)\nobserve y\n");
        Files.writeString(
                tableOf(tank),
                "Date,u,y\n2024-10-14T00:00,-1.5,20\n2024-10-14T01:00,2.25,19.125\n2024-10-14T03:30,0,1e-3\n");
        try (Stream<Path> files = Files.isDirectory(EXAMPLES) ? Files.walk(EXAMPLES) : Stream.empty()) {
            Stream<Path> paired =
                    files.filter(file -> file.toString().endsWith(".model") && Files.exists(tableOf(file)));
            return Stream.concat(Stream.of(tank), paired.sorted()).toList();
        }
    }

    private static Path tableOf(Path model) {
        return model.resolveSibling(model.getFileName().toString().replace(".model", ".csv"));
    }

    private static List<String> dialects(List<String> lines) {
        String header = lines.get(0) + "\n";
        List<String> rows = new ArrayList<>(lines.subList(1, lines.size()));
        String body = String.join("\n", rows) + "\n";
        String clean = header + body;
        Collections.reverse(rows);
        return List.of(
                clean.replace("\n", ",\r\n") + ",,,\r\n",
                clean.replace(',', '\t').replace('\n', '\r'),
                clean.replace(",", "    "),
                clean.replaceAll("[^,\n]+", "\"$0\""),
                clean.replace(',', ';').replaceAll("(\\d)\\.(\\d)", "$1,$2"),
                header + body.replaceAll("(?m)(?<=,)-?\\d+\\.\\d+(?=,|$)", "$0D+00"),
                "Essai n° 3\nSerial,12345\n\n" + header + header.replaceAll("[^,\n]+", "[°C]") + "\n" + body,
                header + String.join("\n", rows),
                "\"\"," + header
                        + IntStream.range(1, lines.size())
                                .mapToObj(row -> "\"" + row + "\"," + lines.get(row) + "\n")
                                .collect(Collectors.joining()));
    }

    private static List<double[]> numbers(Model model, Path table) {
        Measurements bound = Binding.forFit(CompiledModel.of(model).definition(), DataFiles.read(table))
                .get(0);
        return Stream.concat(bound.inputs().stream(), bound.observed().stream())
                .flatMap(series -> Stream.of(series.times(), series.values()))
                .toList();
    }

    private static byte[] packed(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(bytes);
        }
        return packed.toByteArray();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void dataGivesTheSameSeries(Path example) throws IOException {
        Model model = Formulas.compile(example);
        List<double[]> expected = numbers(model, tableOf(example));
        List<String> lines = Files.readAllLines(tableOf(example)).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        List<String> encodings = List.of("UTF-8", "x-UTF-16LE-BOM", "windows-1252");
        int turn = 0;
        for (String text : dialects(lines)) {
            byte[] bytes = text.getBytes(encodings.get(turn % encodings.size()));
            Path table = Files.write(folder.resolve("table"), turn++ % 2 == 0 ? bytes : packed(bytes));
            assertThat(numbers(model, table)).as("dialect %d", turn).containsExactlyElementsOf(expected);
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void modelGivesTheSameText(Path example) throws IOException {
        String text = Files.readString(example);
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            byte[] bytes = ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(encoding);
            assertThat(Formulas.compile(Files.write(folder.resolve("model"), bytes))
                            .text())
                    .isEqualTo(text);
        }
    }
}
