package org.costate.cli.exchange;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.costate.cli.common.Terminal;
import org.costate.cli.common.TextTable;
import org.costate.core.InputException;
import org.costate.core.Model;
import org.costate.core.internal.model.CompiledModel;
import org.costate.core.internal.text.Numbers;
import org.costate.exchange.StateMatrices;
import org.costate.results.internal.json.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code export --format matrices}, and its text and JSON. */
final class MatrixOutput {
    @Option(
            names = "--sample-period",
            paramLabel = "H",
            description = "Give the matrices of a step of H, in the unit of t.")
    private @Nullable Double samplePeriod;

    @Option(
            names = "--at",
            paramLabel = "NAME=VALUE",
            description = "Linearize at this value of a state, an input or t. Repeatable.")
    private Map<String, Double> at = new LinkedHashMap<>();

    @Option(names = "--json", description = "Print the matrices as JSON.")
    private boolean json;

    void requireUnused() {
        if (samplePeriod != null || !at.isEmpty() || json) {
            throw new InputException(
                    "--sample-period, --at and --json apply only to --format matrices; leave them out");
        }
    }

    void print(Model model, Terminal terminal) {
        StateMatrices continuous = StateMatrices.of(model, at);
        StateMatrices system = samplePeriod == null ? continuous : continuous.withSamplePeriod(samplePeriod);
        terminal.warn(system.warnings());
        if (json) {
            json(system, model).writeTo(terminal.out());
        } else {
            terminal.out().print(text(system));
        }
    }

    private static Json json(StateMatrices system, Model model) {
        return Json.object()
                .with("states", system.states())
                .with("inputs", system.inputs())
                .with("outputs", system.outputs())
                .with("A", Arrays.asList(system.a()))
                .with("B", Arrays.asList(system.b()))
                .with("C", Arrays.asList(system.c()))
                .with("D", Arrays.asList(system.d()))
                .with("stateOffset", system.stateOffset())
                .with("outputOffset", system.outputOffset())
                .with("samplePeriod", system.samplePeriod())
                .with("timeUnit", CompiledModel.of(model).definition().timeUnit())
                .with("operatingPoint", system.operatingPoint())
                .with("warnings", Json.warnings(system.warnings()));
    }

    private static String text(StateMatrices system) {
        String left = system.samplePeriod().isPresent()
                ? "x(t + " + Numbers.exact(system.samplePeriod().getAsDouble()) + ")"
                : "x'";
        return left + " = A x + B u + stateOffset\ny = C x + D u + outputOffset\n"
                + table("A", system.states(), system.states(), system.a())
                + table("B", system.states(), system.inputs(), system.b())
                + table("C", system.outputs(), system.states(), system.c())
                + table("D", system.outputs(), system.inputs(), system.d())
                + table("", List.of("stateOffset"), system.states(), system.stateOffset())
                + table("", List.of("outputOffset"), system.outputs(), system.outputOffset());
    }

    private static String table(String name, List<String> rows, List<String> columns, double[]... values) {
        if (rows.isEmpty() || columns.isEmpty()) {
            return "";
        }
        TextTable table = new TextTable("l" + "r".repeat(columns.size()), line(name, columns.stream()));
        for (int row = 0; row < values.length; row++) {
            table.add(line(rows.get(row), Arrays.stream(values[row]).mapToObj(Numbers::exact)));
        }
        return "\n" + table;
    }

    private static String[] line(String first, Stream<String> others) {
        return Stream.concat(Stream.of(first), others).toArray(String[]::new);
    }
}
